#pragma once

#include <optional>

#include "capture/display/pattern_window.hpp"
#include "capture/modules/window/vulkan_device.hpp"

namespace screenproof {

constexpr std::string_view window_resized =
    "the pattern window changed its size. Leave it full screen, and run the same command again";

// A UNORM format, which leaves code values unchanged. HDR10 counts only where its metadata can be sent too.
std::optional<VkSurfaceFormatKHR> surface_format(const VulkanDevice& vulkan, SurfaceKind kind);

// A FIFO swapchain that draws flat rectangles, which need no shaders.
class Swapchain {
 public:
  // `kind` must be on offer.
  Swapchain(const VulkanDevice& vulkan, SurfaceKind kind, PixelSize size);

  void set_metadata(const Hdr10Metadata& metadata);
  // Each returns false if the swapchain is out of date, and must be made again.
  bool draw(const Frame& frame);
  bool present();
  bool wait_until_shown(Seconds timeout);

 private:
  void create_swapchain(VkSurfaceFormatKHR format);
  void create_framebuffers(VkFormat format);
  void create_command_buffer();
  void record(const Frame& frame);
  void wait_for_fence();
  VkClearValue clear_value(CodeRgb colour) const;

  const VulkanDevice& vulkan_;
  PixelSize size_;
  float full_scale_;
  VkSwapchainKHR swapchain_ = VK_NULL_HANDLE;
  VkRenderPass render_pass_ = VK_NULL_HANDLE;
  std::vector<VkFramebuffer> framebuffers_;
  VkCommandBuffer commands_ = VK_NULL_HANDLE;
  VkFence fence_ = VK_NULL_HANDLE;
  std::optional<std::uint32_t> acquired_image_;
  std::uint64_t present_id_ = 0;
  Teardown teardown_;
};

}  // namespace screenproof
