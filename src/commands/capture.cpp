#include "analysis/core/error.hpp"
#include "capture/modules/loader.hpp"
#include "src/cli/command.hpp"

namespace screenproof {
namespace {

Result run_capture_command(const Arguments& arguments) {
  if (!arguments.has("list-cameras"))
    throw UsageError(
        "name a run, as in: screenproof capture jitter --out FOLDER. To try the bench first: screenproof capture "
        "check");
  Table table{.columns = {"--camera", "--port"}};
  Value::Array cameras;
  for (const CameraAddress& camera : tether_module().list_cameras()) {
    table.rows.push_back({camera.model, camera.port});
    cameras.emplace_back(Value::Object{{"model", camera.model}, {"port", camera.port}});
  }
  Result result{.test = "capture", .title = "Connected cameras"};
  if (cameras.empty()) {
    result.message =
        "None found. Switch the camera on, wake it, check the cable, and set its USB mode to PTP or PC Remote. A "
        "camera on the network is not listed: give --port ptpip:ADDRESS.";
  } else {
    result.figures.push_back({.id = "cameras", .content = std::move(table), .in_terminal = true});
  }
  result.fields.set("cameras", std::move(cameras));
  return result;
}

}  // namespace

Command capture_command() {
  return {.name = "capture",
          .kind = Command::Kind::tool,
          .summary = "List the cameras that a guided run can use",
          .example = "screenproof capture --list-cameras",
          .options = {{"list-cameras", Option::Kind::flag, "", "list the cameras on USB"}},
          .run = run_capture_command};
}

}  // namespace screenproof
