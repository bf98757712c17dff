#include "analysis/batch/batch.hpp"

#include <algorithm>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/photo/framedrop/framedrop.hpp"
#include "src/batch/batch_recorder.hpp"
#include "src/cli/command.hpp"
#include "src/cli/photo_options.hpp"
#include "src/cli/screen_shape.hpp"

namespace screenproof {
namespace {

std::optional<std::vector<VideoRate>> card_rates(const Arguments& arguments) {
  std::optional<std::string> list = arguments.text("rates");
  if (!list) return std::nullopt;
  // With semicolons between the rates, a comma is a decimal mark.
  if (!contains(*list, ";")) std::replace(list->begin(), list->end(), ',', ' ');
  std::replace(list->begin(), list->end(), ';', ' ');
  std::vector<VideoRate> rates;
  for (const std::string_view word : split(*list, ' ')) {
    if (!word.empty()) rates.push_back(required_video_rate(word, "each of --rates"));
  }
  if (rates.empty()) throw UsageError("--rates needs at least one rate");
  return rates;
}

Result run_batch_command(const Arguments& arguments) {
  constexpr int most_threads = 1024;
  const BatchOptions options{arguments.integer("jobs", 1, most_threads), arguments.has("difference-only"),
                             given_shape_from(arguments)};
  const Plan plan = plan_batch(
      arguments.paths("folder"),
      {card_rates(arguments), arguments.number("max-rate", lowest_framedrop_rate_hz, highest_framedrop_rate_hz),
       arguments.number("min-rate", lowest_random_rate_hz, highest_framedrop_rate_hz)});
  if (arguments.has("dry-run")) return dry_run_result(plan);
  BatchRecorder recorder(arguments.path("out"), arguments.text("aspect"));
  return judge_batch(plan, options, recorder).result;
}

}  // namespace

Command batch_command() {
  using Kind = Option::Kind;
  return {
      .name = "batch",
      .summary = "Judge every jitter pair and frame-drop photo in folders, for any number of displays",
      .details =
          "The rate comes from a folder or file name (24, 23.976, 59.94fps, jitter_50_a, framedrop-144, "
          "framedrop-random-48-144), from the order of the shots on a card, or from a CSV file with the columns "
          "display, rate, a and b, and perhaps corners and flat. The jitter pairs of one display are judged together, "
          "with its photo named flat if there is one. A second run into the same --out redoes only what changed.",
      .example = "screenproof batch photos --out results",
      .options = {{.name = "folder",
                   .kind = Kind::path,
                   .value_name = "FOLDER",
                   .help = "a folder of photos, or a CSV file that lists pairs",
                   .required = true,
                   .repeats = true,
                   .positional = true},
                  {"rates", Kind::text, "R,R,...",
                   "the order of the pairs on a card; by default the standard's ten, rising"},
                  {"max-rate", Kind::text, "HZ", "the highest refresh rate, for frame-drop photos whose names lack it"},
                  {"min-rate", Kind::text, "HZ", "the lowest, likewise; by default 48"},
                  {"dry-run", Kind::flag, "", "print the pairing, and judge nothing"},
                  {"jobs", Kind::text, "N", "threads to use; by default one for each core"},
                  aspect_option(),
                  edid_shape_option(),
                  difference_only_option()},
      .run = run_batch_command};
}

}  // namespace screenproof
