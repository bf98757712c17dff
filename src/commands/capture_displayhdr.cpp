#include <fmt/core.h>

#include <fstream>
#include <iterator>

#include "analysis/core/strings.hpp"
#include "analysis/photometry/displayhdr/evidence.hpp"
#include "capture/photometric/sequences.hpp"
#include "capture/simulated/photometric_folders.hpp"
#include "src/pattern/request.hpp"
#include "src/photometric/guided_run.hpp"

namespace screenproof {
namespace {

// The kernel's file reports a size of zero, so it is read as a stream.
void copy_edid(const Edid& edid, const Path& folder) {
  if (find_hdr_evidence(folder, "edid")) return;
  std::ifstream stream(path_from(edid.file.path), std::ios::binary);
  const std::string bytes(std::istreambuf_iterator<char>(stream), {});
  const bool is_binary = contains(bytes, std::string_view("\0", 1));
  write_file(folder / (is_binary ? "edid.bin" : "edid.txt"), bytes);
}

// A guessed MaxLuminance would change every white level, and an hour's run would be void.
DeclaredDisplay declared_display(const Arguments& arguments, const std::optional<Edid>& edid) {
  const Declaration declaration = declaration_from(arguments, edid);
  if (declaration.assumed.empty()) return declaration.display;
  throw UsageError(
      fmt::format("the patterns depend on what the display declares, and no --edid gives it. Give values "
                  "in place of {}",
                  join(declaration.assumed, " and ")));
}

void measure(const Arguments& arguments, const Path& folder) {
  const DisplayHdrRevision& revision = displayhdr_revision();
  const std::optional<std::string> tier = arguments.text("tier");
  if (arguments.has("simulated-tier") && !arguments.has("simulate"))
    throw UsageError("--simulated-tier needs --simulate");
  const SimulatedPanel panel =
      panel_built_to(revision.tier(arguments.text("simulated-tier").value_or(tier.value_or("600"))));
  DisplayHdrRun run{.plain_tiers = !tier || !revision.tier(*tier).true_black,
                    .true_black_tiers = !tier || revision.tier(*tier).true_black,
                    .cropped_checkers = arguments.has("checker-4x3")};
  if (const auto minutes = arguments.number("warm-up", 0, 600)) run.warm_up = Seconds(60 * *minutes);

  PhotometricDevices devices(arguments, panel);
  const PhotometricBench parts = devices.parts();
  if (devices.bench().simulated()) {
    run.declared = declared_by(panel);
    run_displayhdr_sequence(parts, folder, revision, run);
    add_simulated_hdr_evidence(folder, panel);
    return;
  }
  const std::optional<Path> edid_path = devices.bench().edid_path();
  std::optional<Edid> edid;
  if (edid_path) edid = read_edid(*edid_path);
  run.declared = declared_display(arguments, edid);
  run.ask_bit_depth = !find_hdr_evidence(folder, "declarations");
  run_displayhdr_sequence(parts, folder, revision, run);
  if (edid) copy_edid(*edid, folder);
}

Result run_capture_displayhdr_command(const Arguments& arguments) {
  measure(arguments, *arguments.path("out"));
  return judge_run_folder("displayhdr", arguments);
}

}  // namespace

Command capture_displayhdr_command() {
  return {
      .name = "capture displayhdr",
      .kind = Command::Kind::guided_run,
      .summary = "Show the DisplayHDR patterns, measure them and find the tier",
      .details =
          "It runs the whole sequence with its warm-up and cool-downs, in about two hours. A spot meter stays "
          "at the centre for the first 100 minutes, and is then moved for the black levels. Each reading is "
          "saved as it is taken: after an interruption, the same command carries on from the start of the "
          "test that it was in.",
      .example = "screenproof capture displayhdr --meter spotread --out hdr",
      .options = with_photometric_run_options(
          {{"tier", Option::Kind::text, "TIER", "judge against this tier, and skip the other family's checkerboards"},
           {"warm-up", Option::Kind::text, "MINUTES", "default 30; less if the display is warm already"},
           {"checker-4x3", Option::Kind::flag, "", "use True Black's 4x3 checkerboards, for a display under 20 inches"},
           {"max-luminance", Option::Kind::text, "CD/M2", "the display's MaxLuminance, instead of its EDID's"},
           {"primaries", Option::Kind::text, "LIST", "bt709, p3, bt2020 or six x,y values, instead of its EDID's"},
           {"simulated-tier", Option::Kind::text, "TIER", "what the display of --simulate is built to; default 600"}}),
      .run = run_capture_displayhdr_command};
}

}  // namespace screenproof
