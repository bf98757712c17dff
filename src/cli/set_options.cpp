#include "src/cli/set_options.hpp"

#include <algorithm>

#include "analysis/core/error.hpp"
#include "src/cli/photo_options.hpp"

namespace screenproof {
namespace {

// The same options describe the pair itself and, after "set-", each member of its set.
JitterPair pair_named_by(const Arguments& arguments, const std::string& prefix, const std::vector<Path>& photos) {
  std::vector<Path> flats = arguments.paths(prefix + "flat");
  for (const Path& flat : arguments.paths(prefix + "optional-flat")) flats.push_back(flat);
  if (photos.size() != 2) throw UsageError("each --set-rate must be followed by two --set-photo");
  if (flats.size() > 1) throw UsageError("a pair can have only one flat");
  if (arguments.texts(prefix + "corners").size() > 1) throw UsageError("a pair can have only one set of corners");
  JitterPair pair{.a = photos[0],
                  .b = photos[1],
                  .rate = required_video_rate(*arguments.text(prefix + "rate"), "--" + prefix + "rate"),
                  .corners = corners_from(arguments, prefix + "corners"),
                  .flat_is_optional = arguments.has(prefix + "optional-flat")};
  if (!flats.empty()) pair.flat = flats[0];
  return pair;
}

void add_flat_and_corners(const JitterPair& pair, const std::string& prefix,
                          std::vector<Invocation::Argument>& arguments) {
  if (pair.flat && pair.flat_is_optional) {
    arguments.push_back({prefix + "optional-flat", text_of(*pair.flat), true});
  } else if (pair.flat) {
    arguments.push_back({prefix + "flat", text_of(*pair.flat), true});
  }
  if (pair.corners) arguments.push_back({prefix + "corners", corners_text(*pair.corners)});
}

bool are_one_pair(const JitterPair& x, const JitterPair& y) {
  const auto corners_of = [](const JitterPair& pair) -> std::string {
    if (!pair.corners) return "";
    return corners_text(*pair.corners);
  };
  return x.a == y.a && x.b == y.b && x.rate == y.rate && x.flat == y.flat && x.flat_is_optional == y.flat_is_optional &&
         corners_of(x) == corners_of(y);
}

}  // namespace

std::vector<Option> jitter_set_options() {
  using Kind = Option::Kind;
  std::vector<Option> options{
      {"set-rate", Kind::text, "FPS", "starts a pair of the same display, which is judged together with A and B"},
      {"set-photo", Kind::path, "PHOTO", "each of that pair's two photos"},
      {"set-flat", Kind::path, "PHOTO", "that pair's --flat"},
      {"set-optional-flat", Kind::path, "PHOTO", "that pair's --optional-flat"},
      {"set-corners", Kind::text, "X,Y,...", "that pair's --corners"}};
  for (Option& option : options) {
    option.repeats = true;
    option.in_sequence = true;
  }
  return options;
}

PairInSet pair_in_set_from(const Arguments& arguments) {
  std::vector<std::vector<Invocation::Argument>> members;
  for (const Invocation::Argument& argument : arguments.given()) {
    if (!argument.name.starts_with("set-")) continue;
    if (argument.name == "set-rate") members.emplace_back();
    if (members.empty()) throw UsageError("--" + argument.name + " must follow the --set-rate of its pair");
    members.back().push_back(argument);
  }
  PairInSet set;
  for (const std::vector<Invocation::Argument>& given : members) {
    const Arguments member(given);
    set.pairs.push_back(pair_named_by(member, "set-", member.paths("set-photo")));
  }
  const JitterPair own = pair_named_by(arguments, "", {*arguments.path("a"), *arguments.path("b")});
  auto place =
      std::find_if(set.pairs.begin(), set.pairs.end(), [&](const JitterPair& pair) { return are_one_pair(pair, own); });
  if (place == set.pairs.end()) place = set.pairs.insert(set.pairs.begin(), own);
  set.own = place - set.pairs.begin();
  return set;
}

std::vector<Invocation::Argument> arguments_for(const PairInSet& set) {
  const JitterPair& own = set.pairs.at(set.own);
  std::vector<Invocation::Argument> arguments{
      {"a", text_of(own.a), true}, {"b", text_of(own.b), true}, {"rate", std::string(own.rate.name)}};
  add_flat_and_corners(own, "", arguments);
  if (set.pairs.size() == 1) return arguments;
  for (const JitterPair& pair : set.pairs) {
    arguments.insert(arguments.end(), {{"set-rate", std::string(pair.rate.name)},
                                       {"set-photo", text_of(pair.a), true},
                                       {"set-photo", text_of(pair.b), true}});
    add_flat_and_corners(pair, "set-", arguments);
  }
  return arguments;
}

}  // namespace screenproof
