#include "capture/modules/kms/framebuffer.hpp"

#include <drm_fourcc.h>
#include <fmt/core.h>
#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>

#include "analysis/core/error.hpp"

namespace screenproof {
namespace {

PixelRect overlap_of(const PixelRect& a, const PixelRect& b) {
  const int left = std::max(a.x, b.x);
  const int top = std::max(a.y, b.y);
  return {left, top, std::max(0, std::min(a.x + a.width, b.x + b.width) - left),
          std::max(0, std::min(a.y + a.height, b.y + b.height) - top)};
}

// Outside these, both frames have the same patches in the same order.
std::vector<PixelRect> changed_areas(const std::vector<Patch>& before, const std::vector<Patch>& after) {
  std::vector<PixelRect> areas;
  for (std::size_t i = 0; i < std::max(before.size(), after.size()); ++i) {
    const bool stays = i < std::min(before.size(), after.size()) && before[i].area == after[i].area;
    if (stays && before[i].colour == after[i].colour) continue;
    if (i < before.size()) areas.push_back(before[i].area);
    if (i < after.size() && !stays) areas.push_back(after[i].area);
  }
  return areas;
}

std::uint32_t pixel_of(CodeRgb colour, std::uint32_t format) {
  const std::uint32_t red = colour.red;
  const std::uint32_t green = colour.green;
  const std::uint32_t blue = colour.blue;
  if (format == DRM_FORMAT_XRGB2101010) return red << 20 | green << 10 | blue;
  if (format == DRM_FORMAT_XBGR2101010) return blue << 20 | green << 10 | red;
  return red << 16 | green << 8 | blue;
}

}  // namespace

Framebuffer::Framebuffer(const Card& card, PixelSize size, std::uint32_t format) : size_(size), format_(format) {
  const auto check = [&](bool worked) {
    if (worked) return;
    throw DeviceError(fmt::format("the graphics card gives no {}x{} framebuffer: {}. Try a smaller --mode", size.width,
                                  size.height, std::strerror(errno)));
  };
  const int descriptor = card.descriptor();
  std::uint32_t handle = 0;
  std::uint64_t bytes = 0;
  check(drmModeCreateDumbBuffer(descriptor, size.width, size.height, 32, 0, &handle, &row_bytes_, &bytes) == 0);
  teardown_.add([=] { drmModeDestroyDumbBuffer(descriptor, handle); });

  const std::array<std::uint32_t, 4> handles{handle};
  const std::array<std::uint32_t, 4> pitches{row_bytes_};
  const std::array<std::uint32_t, 4> offsets{};
  check(drmModeAddFB2(descriptor, size.width, size.height, format, handles.data(), pitches.data(), offsets.data(), &id_,
                      0) == 0);
  teardown_.add([descriptor, id = id_] { drmModeRmFB(descriptor, id); });

  std::uint64_t offset = 0;
  check(drmModeMapDumbBuffer(descriptor, handle, &offset) == 0);
  void* mapped = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, static_cast<off_t>(offset));
  check(mapped != MAP_FAILED);
  teardown_.add([=] { munmap(mapped, bytes); });
  pixels_ = static_cast<std::uint32_t*>(mapped);
  // Its pages are mapped when they are first written, which must not fall to a timed frame.
  draw({});
}

void Framebuffer::draw(const Frame& frame) {
  constexpr std::size_t most_areas = 256;  // Each is compared with every patch.
  const PixelRect screen{0, 0, size_.width, size_.height};
  std::vector<PixelRect> areas{screen};
  if (held_ && held_->background == frame.background) areas = changed_areas(held_->patches, frame.patches);
  if (areas.size() > most_areas) areas = {screen};
  for (const PixelRect& area : areas) draw_within(overlap_of(area, screen), frame);
  held_ = frame;
}

void Framebuffer::draw_within(const PixelRect& area, const Frame& frame) {
  fill(area, frame.background);
  for (const Patch& patch : frame.patches) fill(overlap_of(patch.area, area), patch.colour);
}

void Framebuffer::fill(const PixelRect& area, CodeRgb colour) {
  if (area.width == 0) return;
  const std::uint32_t pixel = pixel_of(colour, format_);
  const std::size_t row_pixels = row_bytes_ / sizeof pixel;
  for (int y = area.y; y < area.y + area.height; ++y) std::fill_n(pixels_ + y * row_pixels + area.x, area.width, pixel);
}

}  // namespace screenproof
