#include "capture/modules/window/vulkan_device.hpp"

#include <SDL_vulkan.h>
#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/error.hpp"

namespace screenproof {
namespace {

constexpr std::string_view driver_advice = "Install the graphics card's Vulkan driver (Debian: mesa-vulkan-drivers)";

bool has_extension(const std::vector<VkExtensionProperties>& offered, std::string_view name) {
  return std::any_of(offered.begin(), offered.end(),
                     [&](const VkExtensionProperties& extension) { return name == extension.extensionName; });
}

std::vector<VkExtensionProperties> extensions_of(VkPhysicalDevice physical) {
  return vulkan_list<VkExtensionProperties>(vkEnumerateDeviceExtensionProperties, physical, nullptr);
}

int preference_for(VkPhysicalDeviceType type) {
  if (type == VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU) return 3;
  if (type == VK_PHYSICAL_DEVICE_TYPE_CPU) return 1;
  return 2;
}

}  // namespace

void check_vulkan(VkResult result, std::string_view doing) {
  if (result >= VK_SUCCESS) return;
  const bool lacks_driver = result == VK_ERROR_INCOMPATIBLE_DRIVER || result == VK_ERROR_EXTENSION_NOT_PRESENT;
  throw DeviceError(fmt::format("Vulkan could not {} (error {}). {}", doing, static_cast<int>(result),
                                lacks_driver ? driver_advice : "Check that the monitor is still on, and try again"));
}

VulkanDevice::VulkanDevice(SDL_Window* window) {
  create_instance(window);
  if (SDL_Vulkan_CreateSurface(window, instance, &surface) != SDL_TRUE) {
    throw DeviceError(fmt::format("cannot draw into the window: {}. {}", SDL_GetError(), driver_advice));
  }
  teardown_.add([this] { vkDestroySurfaceKHR(instance, surface, nullptr); });
  choose_physical_device();
  create_device();
}

void VulkanDevice::create_instance(SDL_Window* window) {
  std::vector<const char*> extensions = vulkan_list<const char*>(SDL_Vulkan_GetInstanceExtensions, window);
  // Without it, no surface lists an HDR colour space.
  if (has_extension(vulkan_list<VkExtensionProperties>(vkEnumerateInstanceExtensionProperties, nullptr),
                    VK_EXT_SWAPCHAIN_COLOR_SPACE_EXTENSION_NAME)) {
    extensions.push_back(VK_EXT_SWAPCHAIN_COLOR_SPACE_EXTENSION_NAME);
  }
  const VkApplicationInfo application{
      .sType = VK_STRUCTURE_TYPE_APPLICATION_INFO, .pApplicationName = "screenproof", .apiVersion = VK_API_VERSION_1_1};
  const VkInstanceCreateInfo info{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                  .pApplicationInfo = &application,
                                  .enabledExtensionCount = static_cast<std::uint32_t>(extensions.size()),
                                  .ppEnabledExtensionNames = extensions.data()};
  check_vulkan(vkCreateInstance(&info, nullptr, &instance), "start");
  teardown_.add([this] { vkDestroyInstance(instance, nullptr); });
}

void VulkanDevice::choose_physical_device() {
  int best_preference = 0;
  for (VkPhysicalDevice candidate : vulkan_list<VkPhysicalDevice>(vkEnumeratePhysicalDevices, instance)) {
    VkPhysicalDeviceProperties properties{};
    vkGetPhysicalDeviceProperties(candidate, &properties);
    if (!has_extension(extensions_of(candidate), VK_KHR_SWAPCHAIN_EXTENSION_NAME)) continue;
    const auto families = vulkan_list<VkQueueFamilyProperties>(vkGetPhysicalDeviceQueueFamilyProperties, candidate);
    for (std::uint32_t family = 0; family < families.size(); ++family) {
      VkBool32 presents = VK_FALSE;
      vkGetPhysicalDeviceSurfaceSupportKHR(candidate, family, surface, &presents);
      const bool usable = presents == VK_TRUE && (families[family].queueFlags & VK_QUEUE_GRAPHICS_BIT) != 0;
      if (!usable || preference_for(properties.deviceType) <= best_preference) continue;
      best_preference = preference_for(properties.deviceType);
      physical = candidate;
      queue_family = family;
      is_software = properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU;
    }
  }
  if (physical == VK_NULL_HANDLE) {
    throw DeviceError(fmt::format("no Vulkan device can draw on this monitor. {}", driver_advice));
  }
}

void VulkanDevice::create_device() {
  const std::vector<VkExtensionProperties> offered = extensions_of(physical);
  std::vector<const char*> extensions{VK_KHR_SWAPCHAIN_EXTENSION_NAME};
  const bool has_hdr_metadata = has_extension(offered, VK_EXT_HDR_METADATA_EXTENSION_NAME);
  if (has_hdr_metadata) extensions.push_back(VK_EXT_HDR_METADATA_EXTENSION_NAME);

  VkPhysicalDevicePresentIdFeaturesKHR ids{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_ID_FEATURES_KHR};
  VkPhysicalDevicePresentWaitFeaturesKHR waits{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_WAIT_FEATURES_KHR,
                                               .pNext = &ids};
  if (has_extension(offered, VK_KHR_PRESENT_ID_EXTENSION_NAME) &&
      has_extension(offered, VK_KHR_PRESENT_WAIT_EXTENSION_NAME)) {
    VkPhysicalDeviceFeatures2 features{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, .pNext = &waits};
    vkGetPhysicalDeviceFeatures2(physical, &features);
  }
  const bool has_present_wait = ids.presentId == VK_TRUE && waits.presentWait == VK_TRUE;
  if (has_present_wait) {
    extensions.insert(extensions.end(), {VK_KHR_PRESENT_ID_EXTENSION_NAME, VK_KHR_PRESENT_WAIT_EXTENSION_NAME});
  }

  const float priority = 1;
  const VkDeviceQueueCreateInfo queue_info{.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                           .queueFamilyIndex = queue_family,
                                           .queueCount = 1,
                                           .pQueuePriorities = &priority};
  const VkDeviceCreateInfo info{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                .pNext = has_present_wait ? &waits : nullptr,
                                .queueCreateInfoCount = 1,
                                .pQueueCreateInfos = &queue_info,
                                .enabledExtensionCount = static_cast<std::uint32_t>(extensions.size()),
                                .ppEnabledExtensionNames = extensions.data()};
  check_vulkan(vkCreateDevice(physical, &info, nullptr, &device), "open the graphics device");
  teardown_.add([this] { vkDestroyDevice(device, nullptr); });
  vkGetDeviceQueue(device, queue_family, 0, &queue);
  if (has_hdr_metadata) {
    set_hdr_metadata = reinterpret_cast<PFN_vkSetHdrMetadataEXT>(vkGetDeviceProcAddr(device, "vkSetHdrMetadataEXT"));
  }
  if (has_present_wait) {
    wait_for_present = reinterpret_cast<PFN_vkWaitForPresentKHR>(vkGetDeviceProcAddr(device, "vkWaitForPresentKHR"));
  }
}

}  // namespace screenproof
