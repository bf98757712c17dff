#include <fcntl.h>
#include <fmt/core.h>
#include <gphoto2/gphoto2.h>
#include <strings.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <deque>
#include <utility>

#include "capture/modules/entry_points.hpp"

namespace screenproof {
namespace {

using Cause = CameraError::Cause;

template <auto Release>
struct Releaser {
  template <typename T>
  void operator()(T* object) const {
    Release(object);
  }
};
template <typename T, auto Release>
using Owned = std::unique_ptr<T, Releaser<Release>>;
using Context = Owned<GPContext, gp_context_unref>;
using Widget = Owned<CameraWidget, gp_widget_unref>;

template <auto Release, typename T>
Owned<T, Release> make_owned(int (*create)(T**)) {
  T* object = nullptr;
  if (create(&object) < GP_OK) throw std::bad_alloc();
  return Owned<T, Release>(object);
}

bool mentions(const std::string& text, const char* words) { return strcasestr(text.c_str(), words) != nullptr; }

// Many failures share the code GP_ERROR, and differ only in the text that came with it.
Cause cause_of(int code, const std::string& text) {
  if (code == GP_ERROR_IO_USB_CLAIM || code == GP_ERROR_IO_LOCK) return Cause::claimed;
  if (code == GP_ERROR_CAMERA_BUSY) return Cause::busy;
  if (mentions(text, "permission denied") || mentions(text, "access denied (insufficient")) return Cause::no_permission;
  if (mentions(text, "focus")) return Cause::no_focus;
  for (const char* words : {"store full", "ran full", "store not available", "store read only"}) {
    if (code == GP_ERROR_NO_SPACE || mentions(text, words)) return Cause::card_full;
  }
  for (const int lost : {GP_ERROR_IO, GP_ERROR_IO_READ, GP_ERROR_IO_WRITE, GP_ERROR_IO_USB_FIND, GP_ERROR_TIMEOUT}) {
    if (code == lost) return Cause::disconnected;
  }
  return Cause::other;
}

int access_error(const std::string& file) {
  if (access(file.c_str(), R_OK | W_OK) == 0) return 0;
  return errno;
}

std::vector<CameraAddress> list_cameras() {
  const Context context(gp_context_new());
  const auto list = make_owned<gp_list_unref>(gp_list_new);
  const int found = gp_camera_autodetect(list.get(), context.get());
  if (found < GP_OK) throw CameraError(Cause::not_found, gp_result_as_string(found));
  std::vector<CameraAddress> cameras;
  for (int i = 0; i < gp_list_count(list.get()); ++i) {
    const char* model = "";
    const char* port = "";
    gp_list_get_name(list.get(), i, &model);
    gp_list_get_value(list.get(), i, &port);
    cameras.push_back({model, port});
  }
  return cameras;
}

CameraAddress completed(const CameraAddress& given) {
  if (!given.model.empty() && !given.port.empty()) return given;
  if (given.port.starts_with("ptpip:")) return {"PTP/IP Camera", given.port};
  std::vector<CameraAddress> cameras = list_cameras();
  std::erase_if(cameras, [&](const CameraAddress& camera) {
    return !mentions(camera.model, given.model.c_str()) || !camera.port.starts_with(given.port);
  });
  if (cameras.empty()) throw CameraError(Cause::not_found, given.model + given.port);
  if (cameras.size() > 1) {
    throw UsageError(fmt::format("{} cameras are connected. Choose one, as in: --camera \"{}\" --port {}",
                                 cameras.size(), cameras.front().model, cameras.front().port));
  }
  return cameras.front();
}

// libgphoto2 2.5.30 closes descriptor 0 along with a PTP/IP connection. This puts standard input back.
class StandardInputKeeper {
 public:
  StandardInputKeeper() = default;
  StandardInputKeeper(const StandardInputKeeper&) = delete;
  StandardInputKeeper& operator=(const StandardInputKeeper&) = delete;
  ~StandardInputKeeper() {
    if (copy_ < 0) return;
    if (fcntl(STDIN_FILENO, F_GETFD) < 0) dup2(copy_, STDIN_FILENO);
    close(copy_);
  }

 private:
  int copy_ = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
};

class GphotoCamera final : public Camera {
 public:
  explicit GphotoCamera(const CameraAddress& address) : address_(completed(address)) {
    gp_context_set_error_func(context_.get(), remember_error, &error_text_);
    choose_driver();
    choose_port();
    const int code = gp_camera_init(camera_.get(), context_.get());
    if (code >= GP_OK) return;
    Cause cause = cause_of(code, error_text_);
    if (cause == Cause::disconnected || cause == Cause::other) cause = cause_of_silence(address_.port, access_error);
    throw CameraError(cause, address_.port + ": " + take_detail(code));
  }

  std::string model() const override { return address_.model; }

  std::optional<CameraSetting> setting(const std::string& name) override {
    const Widget widget = find_widget(name);
    if (!widget) return std::nullopt;
    int read_only = 0;
    gp_widget_get_readonly(widget.get(), &read_only);
    CameraSetting found{.read_only = read_only != 0};
    if (type_of(widget) == GP_WIDGET_RANGE) {
      float number = 0;
      gp_widget_get_value(widget.get(), &number);
      found.value = fmt::format("{:g}", number);
      return found;
    }
    const char* text = nullptr;
    gp_widget_get_value(widget.get(), &text);
    if (text != nullptr) found.value = text;
    for (int i = 0; i < gp_widget_count_choices(widget.get()); ++i) {
      if (gp_widget_get_choice(widget.get(), i, &text) == GP_OK) found.choices.emplace_back(text);
    }
    return found;
  }

  void change_setting(const std::string& name, const std::string& value) override {
    const Widget widget = find_widget(name);
    if (!widget) throw CameraError(Cause::other, "it has no setting " + name);
    const float number = std::strtof(value.c_str(), nullptr);
    const bool is_range = type_of(widget) == GP_WIDGET_RANGE;
    check(gp_widget_set_value(widget.get(), is_range ? static_cast<const void*>(&number) : value.c_str()));
    check(gp_camera_set_single_config(camera_.get(), name.c_str(), widget.get(), context_.get()));
  }

  void release_shutter() override {
    const int code = gp_camera_trigger_capture(camera_.get(), context_.get());
    if (code != GP_ERROR_NOT_SUPPORTED) return check(code);
    // Some drivers can only fire and wait in one call.
    error_text_.clear();
    CameraFilePath path{};
    check(gp_camera_capture(camera_.get(), GP_CAPTURE_IMAGE, &path, context_.get()));
    events_.push_back({CameraEvent::Kind::file_added, {path.folder, path.name}});
  }

  CameraEvent next_event(Seconds timeout) override {
    if (events_.empty()) listen(timeout);
    if (std::exchange(card_ran_full_, false)) throw CameraError(Cause::card_full, "");
    if (events_.empty()) return {};
    CameraEvent event = std::move(events_.front());
    events_.pop_front();
    return event;
  }

  std::string download(const CameraFile& file) override {
    const auto contents = make_owned<gp_file_unref>(gp_file_new);
    check(gp_camera_file_get(camera_.get(), file.folder.c_str(), file.name.c_str(), GP_FILE_TYPE_NORMAL, contents.get(),
                             context_.get()));
    const char* bytes = nullptr;
    unsigned long size = 0;
    check(gp_file_get_data_and_size(contents.get(), &bytes, &size));
    CameraFileInfo info{};
    const bool size_known = gp_camera_file_get_info(camera_.get(), file.folder.c_str(), file.name.c_str(), &info,
                                                    context_.get()) == GP_OK &&
                            (info.file.fields & GP_FILE_INFO_SIZE) != 0;
    error_text_.clear();
    // The library fetches by name, so a wrong size can also mean an older photo of the same name.
    if (size == 0 || (size_known && info.file.size != 0 && size != info.file.size)) {
      throw CameraError(
          Cause::other,
          fmt::format(
              "{} came with {} bytes, not the {} announced; empty the card if it holds an older file of that name",
              file.name, size, info.file.size));
    }
    return {bytes, size};
  }

  void remove(const CameraFile& file) override {
    check(gp_camera_file_delete(camera_.get(), file.folder.c_str(), file.name.c_str(), context_.get()));
  }

 private:
  static void remember_error(GPContext* /*context*/, const char* text, void* remembered) {
    *static_cast<std::string*>(remembered) = text;
  }

  static CameraWidgetType type_of(const Widget& widget) {
    CameraWidgetType type = GP_WIDGET_WINDOW;
    gp_widget_get_type(widget.get(), &type);
    return type;
  }

  void choose_driver() {
    const auto drivers = make_owned<gp_abilities_list_free>(gp_abilities_list_new);
    gp_abilities_list_load(drivers.get(), context_.get());
    CameraAbilities abilities{};
    const int index = gp_abilities_list_lookup_model(drivers.get(), address_.model.c_str());
    if (index < GP_OK || gp_abilities_list_get_abilities(drivers.get(), index, &abilities) < GP_OK) {
      throw UsageError(
          fmt::format("libgphoto2 knows no camera \"{}\". Give --camera as `screenproof capture "
                      "--list-cameras` prints it, or \"PTP/IP Camera\" for one on the network",
                      address_.model));
    }
    gp_camera_set_abilities(camera_.get(), abilities);
  }

  void choose_port() {
    const auto ports = make_owned<gp_port_info_list_free>(gp_port_info_list_new);
    gp_port_info_list_load(ports.get());
    GPPortInfo port = nullptr;
    const int index = gp_port_info_list_lookup_path(ports.get(), address_.port.c_str());
    if (index < GP_OK || gp_port_info_list_get_info(ports.get(), index, &port) < GP_OK ||
        gp_camera_set_port_info(camera_.get(), port) < GP_OK) {
      throw UsageError(fmt::format("--port must be like usb:001,004 or ptpip:192.168.1.1, not \"{}\"", address_.port));
    }
  }

  // Null if there is none, or if its value is neither text nor a number.
  Widget find_widget(const std::string& name) {
    CameraWidget* found = nullptr;
    if (gp_camera_get_single_config(camera_.get(), name.c_str(), &found, context_.get()) < GP_OK) {
      // The library reports a setting that it could not fetch as one that does not exist.
      listen(Seconds(0));
      return nullptr;
    }
    Widget widget(found);
    const CameraWidgetType type = type_of(widget);
    const bool usable =
        type == GP_WIDGET_RADIO || type == GP_WIDGET_MENU || type == GP_WIDGET_TEXT || type == GP_WIDGET_RANGE;
    if (!usable) return nullptr;
    return widget;
  }

  // Queues the next event, if one comes. A wait can fail once and then recover; one that keeps failing is the only
  // sign that some lost connections give.
  void listen(Seconds timeout) {
    constexpr int failures_of_a_lost_connection = 3;
    int code = GP_ERROR;
    CameraEventType type = GP_EVENT_TIMEOUT;
    void* data = nullptr;
    for (int failures = 0; code < GP_OK; ++failures) {
      if (failures == failures_of_a_lost_connection) {
        const Cause cause = cause_of(code, error_text_);
        throw CameraError(cause == Cause::other ? Cause::disconnected : cause, take_detail(code));
      }
      error_text_.clear();
      code = gp_camera_wait_for_event(camera_.get(), static_cast<int>(Milliseconds(timeout).count()), &type, &data,
                                      context_.get());
    }
    const Owned<void, free> owned_data(data);
    if (type == GP_EVENT_FILE_ADDED) {
      const auto* path = static_cast<const CameraFilePath*>(data);
      events_.push_back({CameraEvent::Kind::file_added, {path->folder, path->name}});
    } else if (type == GP_EVENT_CAPTURE_COMPLETE) {
      events_.push_back({CameraEvent::Kind::capture_complete});
    } else if (type != GP_EVENT_TIMEOUT) {
      // PTP's StoreFull event has no type of its own in the library.
      card_ran_full_ |=
          type == GP_EVENT_UNKNOWN && data != nullptr && mentions(static_cast<const char*>(data), "PTP Event 400a");
      events_.push_back({CameraEvent::Kind::other});
    }
  }

  std::string take_detail(int code) {
    std::string detail = error_text_;
    if (detail.empty()) detail = gp_result_as_string(code);
    error_text_.clear();
    return detail;
  }

  void check(int code) {
    if (code >= GP_OK) return error_text_.clear();
    const Cause cause = cause_of(code, error_text_);
    const std::string detail = take_detail(code);
    if (cause == Cause::other) listen(Seconds(0));
    throw CameraError(cause, detail);
  }

  CameraAddress address_;
  std::string error_text_;
  std::deque<CameraEvent> events_;
  bool card_ran_full_ = false;
  StandardInputKeeper standard_input_;
  Context context_{gp_context_new()};
  Owned<::Camera, gp_camera_unref> camera_ = make_owned<gp_camera_unref>(gp_camera_new);
};

std::unique_ptr<Camera> open_camera(const CameraAddress& address) { return std::make_unique<GphotoCamera>(address); }

}  // namespace

extern "C" const TetherModule screenproof_tether_module{open_camera, list_cameras};

}  // namespace screenproof
