#pragma once

#include <SDL.h>
#include <vulkan/vulkan.h>

#include <cstdint>
#include <string_view>
#include <vector>

#include "capture/modules/teardown.hpp"

namespace screenproof {

// Throws a DeviceError for a failure. `doing` completes "Vulkan could not ...".
void check_vulkan(VkResult result, std::string_view doing);

// Calls one of Vulkan's functions that first give a count and then fill an array.
template <typename Item, typename Function, typename... Leading>
std::vector<Item> vulkan_list(Function function, Leading... leading) {
  std::uint32_t count = 0;
  function(leading..., &count, nullptr);
  std::vector<Item> items(count);
  function(leading..., &count, items.data());
  items.resize(count);
  return items;
}

// The graphics device that can draw into a window, with the optional extensions that we use.
struct VulkanDevice {
  explicit VulkanDevice(SDL_Window* window);

  VkInstance instance = VK_NULL_HANDLE;
  VkSurfaceKHR surface = VK_NULL_HANDLE;
  VkPhysicalDevice physical = VK_NULL_HANDLE;
  VkDevice device = VK_NULL_HANDLE;
  std::uint32_t queue_family = 0;
  VkQueue queue = VK_NULL_HANDLE;
  bool is_software = false;
  PFN_vkSetHdrMetadataEXT set_hdr_metadata = nullptr;  // Null without VK_EXT_hdr_metadata.
  PFN_vkWaitForPresentKHR wait_for_present = nullptr;  // Null without VK_KHR_present_wait.

 private:
  void create_instance(SDL_Window* window);
  void choose_physical_device();
  void create_device();

  Teardown teardown_;
};

}  // namespace screenproof
