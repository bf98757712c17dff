#include "capture/modules/loader.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include "analysis/io/file.hpp"

namespace screenproof {
namespace {

constexpr bool built_with_devices = SCREENPROOF_DEVICES != 0;

// Modules stay loaded: the objects and exceptions that they make outlive any one call.
const void* load_module(const std::string& name, std::string_view device) {
  if (!built_with_devices) {
    throw DeviceError(fmt::format(
        "this screenproof was built without devices, so it has no {}. Build it with -DSCREENPROOF_DEVICES=ON", device));
  }
  std::error_code ignored;
  const Path program_folder = std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
  const Path installed = (program_folder / SCREENPROOF_MODULE_FOLDER).lexically_normal();
  for (const Path& folder : {program_folder, installed}) {
    const Path file = folder / (name + ".so");
    if (!file.is_absolute() || !std::filesystem::exists(file, ignored)) continue;
    void* library = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL);
    const void* entry = nullptr;
    if (library != nullptr) entry = dlsym(library, (name + "_module").c_str());
    if (entry == nullptr) throw DeviceError(fmt::format("cannot load the {}: {}", device, dlerror()));
    return entry;
  }
  throw DeviceError(fmt::format("the {} needs {}.so, which is neither beside the program nor in {}. Install again",
                                device, name, text_of(installed)));
}

}  // namespace

const WindowModule& window_module() {
  return *static_cast<const WindowModule*>(load_module("screenproof_window", "pattern window"));
}

const KmsModule& kms_module() { return *static_cast<const KmsModule*>(load_module("screenproof_kms", "KMS output")); }

const TetherModule& tether_module() {
  return *static_cast<const TetherModule*>(load_module("screenproof_tether", "camera tether"));
}

}  // namespace screenproof
