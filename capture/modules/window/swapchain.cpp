#include "capture/modules/window/swapchain.hpp"

#include <algorithm>
#include <utility>

#include "analysis/core/error.hpp"

namespace screenproof {
namespace {

constexpr Seconds drawing_timeout{20};

std::uint64_t nanoseconds(Seconds time) { return std::chrono::duration_cast<std::chrono::nanoseconds>(time).count(); }

VkRect2D vulkan_rect(const PixelRect& area) {
  return {{area.x, area.y}, {static_cast<std::uint32_t>(area.width), static_cast<std::uint32_t>(area.height)}};
}

PixelRect clipped(const PixelRect& area, PixelSize size) {
  const int left = std::max(0, area.x);
  const int top = std::max(0, area.y);
  return {left, top, std::min(size.width, area.x + area.width) - left,
          std::min(size.height, area.y + area.height) - top};
}

void check_in_time(VkResult result, std::string_view doing) {
  if (result == VK_TIMEOUT || result == VK_NOT_READY) {
    throw DeviceError("the monitor takes no more frames. Check that it is on, and that nothing covers the pattern");
  }
  check_vulkan(result, doing);
}

}  // namespace

std::optional<VkSurfaceFormatKHR> surface_format(const VulkanDevice& vulkan, SurfaceKind kind) {
  if (kind == SurfaceKind::pq_10_bit && vulkan.set_hdr_metadata == nullptr) return std::nullopt;
  VkColorSpaceKHR space = VK_COLOR_SPACE_SRGB_NONLINEAR_KHR;
  if (kind == SurfaceKind::pq_10_bit) space = VK_COLOR_SPACE_HDR10_ST2084_EXT;
  if (kind == SurfaceKind::hlg_10_bit) space = VK_COLOR_SPACE_HDR10_HLG_EXT;
  for (const VkSurfaceFormatKHR& offered :
       vulkan_list<VkSurfaceFormatKHR>(vkGetPhysicalDeviceSurfaceFormatsKHR, vulkan.physical, vulkan.surface)) {
    const bool has_8_bits = offered.format == VK_FORMAT_B8G8R8A8_UNORM || offered.format == VK_FORMAT_R8G8B8A8_UNORM;
    const bool has_10_bits =
        offered.format == VK_FORMAT_A2R10G10B10_UNORM_PACK32 || offered.format == VK_FORMAT_A2B10G10R10_UNORM_PACK32;
    if (offered.colorSpace == space && (kind == SurfaceKind::sdr_8_bit ? has_8_bits : has_10_bits)) return offered;
  }
  return std::nullopt;
}

Swapchain::Swapchain(const VulkanDevice& vulkan, SurfaceKind kind, PixelSize size)
    : vulkan_(vulkan), size_(size), full_scale_(kind == SurfaceKind::sdr_8_bit ? 255 : 1023) {
  const std::optional<VkSurfaceFormatKHR> format = surface_format(vulkan, kind);
  if (!format) throw DeviceError("the monitor's signal changed while a pattern was up. Run the same command again");
  create_swapchain(*format);
  create_framebuffers(format->format);
  create_command_buffer();
  teardown_.add([this] { vkDeviceWaitIdle(vulkan_.device); });
}

void Swapchain::create_swapchain(VkSurfaceFormatKHR format) {
  VkSurfaceCapabilitiesKHR surface{};
  check_vulkan(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(vulkan_.physical, vulkan_.surface, &surface),
               "read the window's size");
  const VkExtent2D extent = vulkan_rect({0, 0, size_.width, size_.height}).extent;
  const bool follows_swapchain = surface.currentExtent.width == UINT32_MAX;
  if (!follows_swapchain &&
      (surface.currentExtent.width != extent.width || surface.currentExtent.height != extent.height)) {
    throw DeviceError(std::string(window_resized));
  }
  // One image on the screen, one waiting for it, and one being drawn.
  const std::uint32_t most_images = surface.maxImageCount == 0 ? UINT32_MAX : surface.maxImageCount;
  const VkSwapchainCreateInfoKHR info{.sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
                                      .surface = vulkan_.surface,
                                      .minImageCount = std::clamp(3U, surface.minImageCount, most_images),
                                      .imageFormat = format.format,
                                      .imageColorSpace = format.colorSpace,
                                      .imageExtent = extent,
                                      .imageArrayLayers = 1,
                                      .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                                      .preTransform = surface.currentTransform,
                                      .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
                                      .presentMode = VK_PRESENT_MODE_FIFO_KHR,
                                      .clipped = VK_TRUE};
  check_vulkan(vkCreateSwapchainKHR(vulkan_.device, &info, nullptr, &swapchain_), "make a swapchain");
  teardown_.add([this] { vkDestroySwapchainKHR(vulkan_.device, swapchain_, nullptr); });
}

void Swapchain::create_framebuffers(VkFormat format) {
  VkDevice device = vulkan_.device;
  const VkAttachmentDescription attachment{.format = format,
                                           .samples = VK_SAMPLE_COUNT_1_BIT,
                                           .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                           .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
                                           .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                           .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
                                           .initialLayout = VK_IMAGE_LAYOUT_UNDEFINED,
                                           .finalLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR};
  const VkAttachmentReference reference{0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
  const VkSubpassDescription subpass{
      .pipelineBindPoint = VK_PIPELINE_BIND_POINT_GRAPHICS, .colorAttachmentCount = 1, .pColorAttachments = &reference};
  const VkRenderPassCreateInfo pass_info{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                         .attachmentCount = 1,
                                         .pAttachments = &attachment,
                                         .subpassCount = 1,
                                         .pSubpasses = &subpass};
  check_vulkan(vkCreateRenderPass(device, &pass_info, nullptr, &render_pass_), "make a render pass");
  teardown_.add([this, device] { vkDestroyRenderPass(device, render_pass_, nullptr); });

  for (VkImage image : vulkan_list<VkImage>(vkGetSwapchainImagesKHR, device, swapchain_)) {
    const VkImageViewCreateInfo view_info{.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                          .image = image,
                                          .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                          .format = format,
                                          .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    VkImageView view = VK_NULL_HANDLE;
    check_vulkan(vkCreateImageView(device, &view_info, nullptr, &view), "make an image view");
    teardown_.add([device, view] { vkDestroyImageView(device, view, nullptr); });
    const VkFramebufferCreateInfo info{.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                       .renderPass = render_pass_,
                                       .attachmentCount = 1,
                                       .pAttachments = &view,
                                       .width = static_cast<std::uint32_t>(size_.width),
                                       .height = static_cast<std::uint32_t>(size_.height),
                                       .layers = 1};
    VkFramebuffer framebuffer = VK_NULL_HANDLE;
    check_vulkan(vkCreateFramebuffer(device, &info, nullptr, &framebuffer), "make a framebuffer");
    teardown_.add([device, framebuffer] { vkDestroyFramebuffer(device, framebuffer, nullptr); });
    framebuffers_.push_back(framebuffer);
  }
}

void Swapchain::create_command_buffer() {
  VkDevice device = vulkan_.device;
  const VkCommandPoolCreateInfo pool_info{.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                          .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT,
                                          .queueFamilyIndex = vulkan_.queue_family};
  VkCommandPool pool = VK_NULL_HANDLE;
  check_vulkan(vkCreateCommandPool(device, &pool_info, nullptr, &pool), "make a command pool");
  teardown_.add([device, pool] { vkDestroyCommandPool(device, pool, nullptr); });
  const VkCommandBufferAllocateInfo buffer_info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                                .commandPool = pool,
                                                .level = VK_COMMAND_BUFFER_LEVEL_PRIMARY,
                                                .commandBufferCount = 1};
  check_vulkan(vkAllocateCommandBuffers(device, &buffer_info, &commands_), "make a command buffer");
  const VkFenceCreateInfo fence_info{.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
  check_vulkan(vkCreateFence(device, &fence_info, nullptr, &fence_), "make a fence");
  teardown_.add([this, device] { vkDestroyFence(device, fence_, nullptr); });
}

void Swapchain::set_metadata(const Hdr10Metadata& metadata) {
  const auto xy = [](Chromaticity colour) {
    return VkXYColorEXT{static_cast<float>(colour.x), static_cast<float>(colour.y)};
  };
  const VkHdrMetadataEXT values{
      .sType = VK_STRUCTURE_TYPE_HDR_METADATA_EXT,
      .displayPrimaryRed = xy(metadata.mastering_primaries.red),
      .displayPrimaryGreen = xy(metadata.mastering_primaries.green),
      .displayPrimaryBlue = xy(metadata.mastering_primaries.blue),
      .whitePoint = xy(metadata.mastering_primaries.white),
      .maxLuminance = static_cast<float>(metadata.mastering_max_luminance),
      .minLuminance = static_cast<float>(metadata.mastering_min_luminance),
      .maxContentLightLevel = static_cast<float>(metadata.max_content_light_level),
      .maxFrameAverageLightLevel = static_cast<float>(metadata.max_frame_average_light_level)};
  vulkan_.set_hdr_metadata(vulkan_.device, 1, &swapchain_, &values);
}

VkClearValue Swapchain::clear_value(CodeRgb colour) const {
  const auto part = [&](std::uint16_t code) { return static_cast<float>(code) / full_scale_; };
  return {.color = {.float32 = {part(colour.red), part(colour.green), part(colour.blue), 1}}};
}

void Swapchain::record(const Frame& frame) {
  const VkCommandBufferBeginInfo begin{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                       .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
  check_vulkan(vkBeginCommandBuffer(commands_, &begin), "start a frame");
  const VkClearValue background = clear_value(frame.background);
  const VkRenderPassBeginInfo pass{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                   .renderPass = render_pass_,
                                   .framebuffer = framebuffers_.at(*acquired_image_),
                                   .renderArea = vulkan_rect({0, 0, size_.width, size_.height}),
                                   .clearValueCount = 1,
                                   .pClearValues = &background};
  vkCmdBeginRenderPass(commands_, &pass, VK_SUBPASS_CONTENTS_INLINE);
  for (const Patch& patch : frame.patches) {
    const PixelRect area = clipped(patch.area, size_);
    if (area.width <= 0 || area.height <= 0) continue;
    const VkClearAttachment colour{VK_IMAGE_ASPECT_COLOR_BIT, 0, clear_value(patch.colour)};
    const VkClearRect rect{vulkan_rect(area), 0, 1};
    vkCmdClearAttachments(commands_, 1, &colour, 1, &rect);
  }
  vkCmdEndRenderPass(commands_);
  check_vulkan(vkEndCommandBuffer(commands_), "finish a frame");
}

void Swapchain::wait_for_fence() {
  check_in_time(vkWaitForFences(vulkan_.device, 1, &fence_, VK_TRUE, nanoseconds(drawing_timeout)), "draw a frame");
  check_vulkan(vkResetFences(vulkan_.device, 1, &fence_), "reset a fence");
}

// Waiting on fences, not semaphores, leaves nothing for the graphics card to do when the deadline comes.
bool Swapchain::draw(const Frame& frame) {
  if (!acquired_image_) {
    std::uint32_t image = 0;
    const VkResult result =
        vkAcquireNextImageKHR(vulkan_.device, swapchain_, nanoseconds(drawing_timeout), VK_NULL_HANDLE, fence_, &image);
    if (result == VK_ERROR_OUT_OF_DATE_KHR) return false;
    check_in_time(result, "get the next image");
    wait_for_fence();
    acquired_image_ = image;
  }
  record(frame);
  const VkSubmitInfo submit{
      .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands_};
  check_vulkan(vkQueueSubmit(vulkan_.queue, 1, &submit, fence_), "draw a frame");
  wait_for_fence();
  return true;
}

bool Swapchain::present() {
  const std::uint32_t image = std::exchange(acquired_image_, std::nullopt).value();
  ++present_id_;
  const VkPresentIdKHR id{.sType = VK_STRUCTURE_TYPE_PRESENT_ID_KHR, .swapchainCount = 1, .pPresentIds = &present_id_};
  const VkPresentInfoKHR info{.sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                              .pNext = vulkan_.wait_for_present != nullptr ? &id : nullptr,
                              .swapchainCount = 1,
                              .pSwapchains = &swapchain_,
                              .pImageIndices = &image};
  const VkResult result = vkQueuePresentKHR(vulkan_.queue, &info);
  if (result == VK_ERROR_OUT_OF_DATE_KHR) return false;
  check_vulkan(result, "present a frame");
  return true;
}

bool Swapchain::wait_until_shown(Seconds timeout) {
  return vulkan_.wait_for_present != nullptr &&
         vulkan_.wait_for_present(vulkan_.device, swapchain_, present_id_, nanoseconds(timeout)) == VK_SUCCESS;
}

}  // namespace screenproof
