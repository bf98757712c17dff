#include <SDL_vulkan.h>
#include <fmt/core.h>
#include <strings.h>

#include "analysis/core/error.hpp"
#include "capture/modules/entry_points.hpp"
#include "capture/modules/window/swapchain.hpp"
#include "capture/modules/window/wayland.hpp"

namespace screenproof {
namespace {

std::string monitor_name(int index) {
  const char* name = SDL_GetDisplayName(index);
  if (name == nullptr) return {};
  return name;
}

int choose_monitor(const std::string& wanted) {
  if (wanted.empty()) return 0;
  const bool is_number = wanted.find_first_not_of("0123456789") == std::string::npos;
  std::vector<int> fitting;
  std::string listing;
  for (int index = 0; index < SDL_GetNumVideoDisplays(); ++index) {
    const std::string name = monitor_name(index);
    const bool by_number = is_number && wanted == std::to_string(index + 1);
    const bool by_name = !is_number && strcasestr(name.c_str(), wanted.c_str()) != nullptr;
    if (by_number || by_name) fitting.push_back(index);
    SDL_DisplayMode mode{};
    SDL_GetCurrentDisplayMode(index, &mode);
    if (index > 0) listing += "; ";
    listing += fmt::format("{} is \"{}\" ({}x{})", index + 1, name, mode.w, mode.h);
  }
  if (fitting.size() != 1) {
    throw UsageError(fmt::format("--monitor \"{}\" must pick one monitor, by its number or name: {}", wanted, listing));
  }
  return fitting.front();
}

std::optional<WindowEvent> meaning_of(const SDL_Event& event) {
  if (event.type == SDL_QUIT) return WindowEvent::close;
  if (event.type != SDL_KEYDOWN || event.key.repeat != 0) return std::nullopt;
  const SDL_Keycode key = event.key.keysym.sym;
  const bool is_ctrl_c = key == SDLK_c && (event.key.keysym.mod & KMOD_CTRL) != 0;
  if (key == SDLK_ESCAPE || key == SDLK_q || is_ctrl_c) return WindowEvent::close;
  if (key == SDLK_RETURN || key == SDLK_KP_ENTER || key == SDLK_SPACE || key == SDLK_RIGHT) return WindowEvent::next;
  if (key == SDLK_BACKSPACE || key == SDLK_LEFT) return WindowEvent::previous;
  return std::nullopt;
}

class SdlWindow final : public PatternWindow {
 public:
  explicit SdlWindow(const std::string& monitor) {
    start_video();
    const int index = choose_monitor(monitor);
    open_on(index);
    vulkan_ = std::make_unique<VulkanDevice>(window_);
    if (info_.route == DisplayRoute::wayland) take_monitors_scale();
    refuse_misfit(index, describe_monitor(index));
    info_.offers_hdr10 = offers(SurfaceKind::pq_10_bit);
    if (!info_.offers_hdr10) {
      info_.hdr_obstacle =
          "X11 never offers HDR, nor does any desktop of Debian 12. Run this from a text console with --kms, or on a "
          "newer Wayland desktop with HDR switched on";
    }
    info_.drawn_in_software = vulkan_->is_software;
    info_.reports_shown_times = vulkan_->wait_for_present != nullptr;
    // This thread paces the frames. Where the system refuses, the frame log shows what that cost.
    SDL_SetThreadPriority(SDL_THREAD_PRIORITY_HIGH);
  }

  DisplayInfo info() const override { return info_; }
  bool offers(SurfaceKind kind) const override { return surface_format(*vulkan_, kind).has_value(); }

  void use_surface(SurfaceKind kind, const std::optional<Hdr10Metadata>& metadata) override {
    // A new swapchain blanks some monitors, so it is kept where it can be. Metadata cannot be taken back, though.
    if (kind != kind_ || (metadata_ && !metadata)) swapchain_.reset();
    kind_ = kind;
    metadata_.reset();
    if (kind == SurfaceKind::pq_10_bit) metadata_ = metadata;
    if (swapchain_ && metadata_) swapchain_->set_metadata(*metadata_);
  }

  void draw(const Frame& frame) override {
    // On Wayland no swapchain is ever out of date: the desktop would scale or crop the old one.
    if (drawable_size() != info_.size) throw DeviceError(std::string(window_resized));
    frame_ = frame;
    with_swapchain([&](bool) { return swapchain_->draw(frame_); });
  }

  void present() override {
    with_swapchain([&](bool is_new) { return (!is_new || swapchain_->draw(frame_)) && present_drawn(); });
  }

  std::optional<Seconds> wait_until_shown(Seconds timeout) override {
    if (!swapchain_->wait_until_shown(timeout)) return std::nullopt;
    return std::chrono::steady_clock::now().time_since_epoch();
  }

  std::optional<WindowEvent> next_event() override {
    for (SDL_Event event; SDL_PollEvent(&event) != 0;) {
      if (const std::optional<WindowEvent> meaning = meaning_of(event)) return meaning;
    }
    return std::nullopt;
  }

 private:
  void start_video() {
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_VIDEO_MINIMIZE_ON_FOCUS_LOSS, "0");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "1");
    // SDL would otherwise go through XWayland, which has no HDR and may scale the pattern.
    if (SDL_getenv("WAYLAND_DISPLAY") != nullptr) SDL_SetHint(SDL_HINT_VIDEODRIVER, "wayland,x11");
    const bool started = SDL_Init(SDL_INIT_VIDEO) == 0;
    teardown_.add(SDL_Quit);
    std::string_view driver;
    if (started) driver = SDL_GetCurrentVideoDriver();
    if (!started || driver == "offscreen" || driver == "dummy") {
      throw DeviceError(
          "there is no desktop to show patterns on. Run this on the computer that drives the display, with DISPLAY or "
          "WAYLAND_DISPLAY set, or on its text console with --kms. Or show the patterns by other means: see --export "
          "and --external-pattern");
    }
    if (driver == "x11") info_.route = DisplayRoute::x11;
    if (driver == "wayland") info_.route = DisplayRoute::wayland;
    SDL_DisableScreenSaver();
    SDL_ShowCursor(SDL_DISABLE);
  }

  void open_on(int monitor) {
    SDL_Rect bounds{};
    SDL_GetDisplayBounds(monitor, &bounds);
    window_ = SDL_CreateWindow(
        "screenproof", bounds.x, bounds.y, bounds.w, bounds.h,
        SDL_WINDOW_VULKAN | SDL_WINDOW_FULLSCREEN_DESKTOP | SDL_WINDOW_BORDERLESS | SDL_WINDOW_ALLOW_HIGHDPI);
    if (window_ == nullptr) throw DeviceError(fmt::format("cannot open the pattern window: {}", SDL_GetError()));
    teardown_.add([this] { SDL_DestroyWindow(window_); });
    settle_size();
  }

  PixelSize drawable_size() const {
    PixelSize size;
    SDL_Vulkan_GetDrawableSize(window_, &size.width, &size.height);
    return size;
  }

  // The desktop takes a moment to give the window its final size.
  void settle_size() {
    constexpr Uint32 settling_ms = 100;
    for (PixelSize before{-1, -1}; before != info_.size;) {
      before = info_.size;
      SDL_Delay(settling_ms);
      SDL_PumpEvents();
      info_.size = drawable_size();
    }
  }

  // Until a window has shown a frame it is on no monitor, and SDL gives it the largest scale of any.
  void take_monitors_scale() {
    wayland_.emplace(window_);
    draw({});
    present();
    wayland_->wait_until_taken();
    settle_size();
    swapchain_.reset();
  }

  // Returns the size of the monitor's mode, where that is known.
  std::optional<PixelSize> describe_monitor(int monitor) {
    SDL_DisplayMode mode{};
    SDL_GetCurrentDisplayMode(monitor, &mode);
    info_.name = monitor_name(monitor);
    info_.mode_rate_hz = mode.refresh_rate;
    if (!wayland_) return PixelSize{mode.w, mode.h};
    const std::optional<WaylandOutput> output = WaylandWindow::output(monitor);
    if (!output) return std::nullopt;
    info_.model = output->model;
    info_.connector = output->connector;
    info_.width_mm = output->width_mm;
    info_.height_mm = output->height_mm;
    return output->mode;
  }

  void refuse_misfit(int monitor, std::optional<PixelSize> mode) const {
    if (SDL_GetWindowDisplayIndex(window_) != monitor) {
      throw DeviceError(
          fmt::format("the desktop did not put the pattern window on \"{}\". Use that monitor alone", info_.name));
    }
    if (!mode || *mode == info_.size) return;
    throw DeviceError(
        fmt::format("the desktop gives the pattern {}x{} pixels on \"{}\", which is driven at {}x{}, so it would be "
                    "scaled. Set that "
                    "monitor's scale to 100%, and let the window be full screen",
                    info_.size.width, info_.size.height, info_.name, mode->width, mode->height));
  }

  bool present_drawn() {
    if (wayland_) wayland_->before_present();
    if (!swapchain_->present()) return false;
    if (wayland_) wayland_->after_present();
    return true;
  }

  // `use` is told whether the swapchain is new, and returns false if it is out of date.
  void with_swapchain(const std::function<bool(bool)>& use) {
    constexpr int most_attempts = 5;
    for (int attempt = 0; attempt < most_attempts; ++attempt) {
      const bool is_new = !swapchain_;
      if (is_new) swapchain_ = std::make_unique<Swapchain>(*vulkan_, kind_, info_.size);
      if (is_new && metadata_) swapchain_->set_metadata(*metadata_);
      if (use(is_new)) return;
      swapchain_.reset();
    }
    throw DeviceError("the desktop keeps changing the pattern window. Leave it full screen, and try again");
  }

  Teardown teardown_;  // First, so that SDL outlives Vulkan.
  SDL_Window* window_ = nullptr;
  DisplayInfo info_;
  std::optional<WaylandWindow> wayland_;
  std::unique_ptr<VulkanDevice> vulkan_;
  std::unique_ptr<Swapchain> swapchain_;
  SurfaceKind kind_ = SurfaceKind::sdr_8_bit;
  std::optional<Hdr10Metadata> metadata_;
  Frame frame_;
};

std::unique_ptr<PatternWindow> open_window(const std::string& monitor) { return std::make_unique<SdlWindow>(monitor); }

}  // namespace

extern "C" const WindowModule screenproof_window_module{open_window};

}  // namespace screenproof
