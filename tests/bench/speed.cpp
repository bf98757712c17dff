// Time and memory of the photo commands, as ratios to two yardsticks in the same run: LibRaw's bare unpack, and the
// editor steps of Adaptive-Sync Display CTS r1.1 clause 9.5 scripted with dcraw_emu and ImageMagick.
// Usage: bench_speed [pair | batch | memory | large | A B]. Without a word it runs the first three. A and B are a
// camera's own pair at 24 fps.

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <stdexcept>

#include "analysis/standards/adaptive_sync/revision.hpp"
#include "tests/support/process.hpp"

namespace screenproof {
namespace {

using Words = std::vector<std::string>;

struct Cost {
  Seconds time{1e9};
  double memory_mb = 0;
};

Cost cost_of(const Words& words) {
  const ProcessOutcome outcome = run_process(words);
  if (outcome.exit_status > 1)
    throw std::runtime_error(words[0] + " failed: " + outcome.errors + outcome.output.substr(0, 2000));
  return {outcome.wall_time, outcome.peak_memory_mb};
}

// The best time of each, taken in turns, so that a busy moment does not fall on one alone.
std::vector<Cost> best_costs(const std::vector<Words>& commands, int rounds) {
  std::vector<Cost> best(commands.size());
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < commands.size(); ++i) {
      const Cost cost = cost_of(commands[i]);
      best[i] = {std::min(best[i].time, cost.time), std::max(best[i].memory_mb, cost.memory_mb)};
    }
  }
  return best;
}

void print_cost(std::string_view name, const Cost& cost, const Cost& yardstick) {
  fmt::print("  {:<34} {:>7.3f} s {:>6.2f} x {:>6.0f} MB\n", name, cost.time.count(), cost.time / yardstick.time,
             cost.memory_mb);
}

std::string program() { return text_of(program_path()); }
std::string unpacker() { return text_of(program_path().parent_path() / "tests" / "yardstick_unpack"); }

// By another process, since a child's peak memory starts from its parent's.
Words simulated_pair(const ScratchFolder& folder, const std::string& size) {
  cost_of({program(), "simulate", "photos", "--rate", "24", "--size", size, "--out", text_of(folder / size)});
  return {text_of(folder / size / "jitter/24/a.dng"), text_of(folder / size / "jitter/24/b.dng")};
}

void print_editor_steps(const Words& pair, const ScratchFolder& folder, const Cost& yardstick) {
  if (run_process({"/bin/sh", "-c", "command -v dcraw_emu && command -v convert"}).exit_status != 0) {
    fmt::print("  editor steps, scripted: not measured, since libraw-bin or imagemagick is not installed\n");
    return;
  }
  const std::string script = R"(develop() { dcraw_emu -w -W -g 2.2 0 -Z "$2" "$1"; }
develop "$1" "$3/a.ppm" & develop "$2" "$3/b.ppm"; wait
convert "$3/a.ppm" "$3/b.ppm" -modulate 100,0 -compose difference -composite -scale 9.09% "$3/difference.pgm")";
  print_cost("editor steps, scripted (no verdict)",
             cost_of({"/bin/sh", "-c", script, "sh", pair[0], pair[1], text_of(folder.path())}), yardstick);
}

void bench_pair(std::string_view title, const Words& pair, int rounds) {
  const ScratchFolder folder;
  const Words judge{program(), "jitter", pair[0], pair[1], "--rate", "24", "--json"};
  Words report = judge;
  report.insert(report.end(), {"--out", text_of(folder / "out")});
  const std::vector<Cost> costs = best_costs({{unpacker(), pair[0], pair[1]}, judge, report}, rounds);
  fmt::print("{}\n", title);
  print_cost("bare unpack", costs[0], costs[0]);
  print_cost("jitter --json", costs[1], costs[0]);
  print_cost("jitter --out", costs[2], costs[0]);
  if (rounds > 1) print_editor_steps(pair, folder, costs[0]);
}

// The ten pairs of one display, from one tripod position.
std::vector<Path> simulated_display(const Path& folder, const std::string& size) {
  Words simulate{program(), "simulate", "photos", "--size", size, "--out", text_of(folder)};
  for (const VideoRate& rate : adaptive_sync_cts.jitter.rates)
    simulate.insert(simulate.end(), {"--rate", std::string(rate.name)});
  cost_of(simulate);
  return list_files(folder / "jitter", true);
}

// Each display is a set of its own, and has links to the same photos. The batch goes by their paths, so it decodes all.
Cost bench_batch(std::string_view title, const std::vector<Path>& photos, int displays, int rounds) {
  const ScratchFolder folder;
  Words unpack{unpacker()};
  for (int i = 0; i < displays; ++i) {
    for (const Path& photo : photos) {
      const Path link = folder / fmt::format("photos/display{}", i) / photo.parent_path().filename() / photo.filename();
      std::filesystem::create_directories(link.parent_path());
      std::filesystem::create_symlink(std::filesystem::absolute(photo), link);
      unpack.push_back(text_of(link));
    }
  }
  const Words batch{program(), "batch", text_of(folder / "photos"), "--json"};
  const std::vector<Cost> costs = best_costs({unpack, batch}, rounds);
  fmt::print("Batch of {} {} pairs, {} to a display\n", displays * photos.size() / 2, title, photos.size() / 2);
  print_cost("bare unpack", costs[0], costs[0]);
  print_cost("batch --json", costs[1], costs[0]);
  return costs[1];
}

void bench_batch_memory(const ScratchFolder& folder) {
  const std::vector<Path> photos = simulated_display(folder / "small", "1200x800");
  const Cost hundred = bench_batch("1 MP", photos, 10, 1);
  const Cost thousand = bench_batch("1 MP", photos, 100, 1);
  fmt::print("1,000 pairs take {:.2f} x the memory of 100\n", thousand.memory_mb / hundred.memory_mb);
}

void bench_own_pair(const Words& pair) {
  const ScratchFolder folder;
  bench_pair("A given pair", pair, 5);
  std::vector<Path> photos;
  std::filesystem::create_directories(folder / "24");
  for (const std::string& file : pair) {
    photos.push_back(folder / "24" / path_from(file).filename());
    std::filesystem::create_symlink(std::filesystem::absolute(path_from(file)), photos.back());
  }
  bench_batch("given", photos, 30, 2);
}

void bench_part(const std::string& part) {
  const ScratchFolder folder;
  if (part == "pair") {
    fmt::print("--help: {:.0f} ms\n", Milliseconds(best_costs({{program(), "--help"}}, 10)[0].time).count());
    bench_pair("A 24 MP pair", simulated_pair(folder, "6000x4000"), 5);
  } else if (part == "batch") {
    const std::vector<Path> photos = simulated_display(folder / "display", "6000x4000");
    bench_batch("24 MP", photos, 1, 2);
    bench_batch("24 MP", photos, 5, 1);
  } else if (part == "memory") {
    bench_batch_memory(folder);
  } else if (part == "large") {
    bench_pair("A 45 MP pair", simulated_pair(folder, "8256x5504"), 5);
    bench_pair("A 240 MP pair: ten times the pixels", simulated_pair(folder, "16384x14640"), 1);
  } else {
    throw std::runtime_error("the parts are pair, batch, memory and large, not " + part);
  }
}

}  // namespace
}  // namespace screenproof

int main(int argc, char** argv) {
  using screenproof::Words;
  if (argc == 3) {
    screenproof::bench_own_pair({argv[1], argv[2]});
    return 0;
  }
  for (const std::string& part : argc == 2 ? Words{argv[1]} : Words{"pair", "batch", "memory"})
    screenproof::bench_part(part);
  return 0;
}
