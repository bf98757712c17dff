#include "analysis/photo/jitter/jitter_set.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/core/error.hpp"
#include "analysis/photo/checks/pair_checks.hpp"
#include "analysis/photo/jitter/flat.hpp"
#include "analysis/photo/jitter/pair_evidence.hpp"
#include "analysis/photo/jitter/set_photos.hpp"
#include "analysis/photo/jitter/set_position.hpp"

namespace screenproof {
namespace {

void require_same_size(const Photo& first, const Photo& other) {
  if (first.full_size == other.full_size) return;
  throw InputError(other.file.path,
                   fmt::format("is {}x{} pixels, but {} is {}x{}. The photos must come from one camera, set alike",
                               other.full_size.width, other.full_size.height, first.file.path, first.full_size.width,
                               first.full_size.height));
}

bool share_a_shot(PhotoPair one, PhotoPair other) {
  for (const MeasuredPhoto* a : one) {
    for (const MeasuredPhoto* b : other) {
      if (is_same_shot(a->located.photo, b->located.photo)) return true;
    }
  }
  return false;
}

}  // namespace

struct JitterSet::Contents {
  Contents(std::vector<JitterPair> given, const JitterSetOptions& chosen)
      : pairs(std::move(given)), options(chosen), photos(pairs, options) {
    for (std::size_t pair = 0; pair < pairs.size(); ++pair) {
      brightness.emplace_back();
      if (photos.has(pair)) brightness.back() = pair_brightness(photos.photos_of(pair), pairs[pair].rate);
    }
    for (std::size_t pair = 0; pair < pairs.size(); ++pair) rates.push_back(rate_shown_by_brightness(pair));
  }

  // The other pairs from the same position, the nearest rates first.
  std::vector<std::size_t> companions_of(std::size_t pair) const {
    std::vector<std::size_t> companions;
    for (std::size_t other = 0; other < pairs.size(); ++other) {
      if (other == pair || !photos.has(other)) continue;
      const LocatedPhoto& own = photos.photos_of(pair)[0]->located;
      const PhotoPair others = photos.photos_of(other);
      if (share_a_position(own, others[0]->located) && share_a_position(own, others[1]->located))
        companions.push_back(other);
    }
    const auto distance = [&](std::size_t other) {
      return std::abs(std::log(pairs[other].rate.hz() / pairs[pair].rate.hz()));
    };
    std::stable_sort(companions.begin(), companions.end(),
                     [&](std::size_t a, std::size_t b) { return distance(a) < distance(b); });
    return companions;
  }

  std::vector<PairBrightness> brightness_of_companions(std::size_t pair) const {
    std::vector<PairBrightness> others;
    for (const std::size_t other : companions_of(pair)) {
      if (brightness[other]) others.push_back(*brightness[other]);
    }
    return others;
  }

  RateByBrightness rate_shown_by_brightness(std::size_t pair) const {
    if (!brightness[pair]) return {};
    return rate_by_brightness(*brightness[pair], brightness_of_companions(pair));
  }

  double stray_part_shown_by_brightness(std::size_t pair) const {
    if (!brightness[pair]) return 0;
    return stray_part_by_brightness(*brightness[pair], brightness_of_companions(pair));
  }

  std::optional<VideoRate> other_rate_of_its_photos(std::size_t pair) const {
    for (std::size_t other = 0; other < pairs.size(); ++other) {
      if (!photos.has(other) || pairs[other].rate == pairs[pair].rate) continue;
      if (share_a_shot(photos.photos_of(pair), photos.photos_of(other))) return pairs[other].rate;
    }
    return std::nullopt;
  }

  // A photo whose true grid is in doubt could have timing where the set takes it to have none.
  std::vector<StepReference> set_references(std::size_t pair) const {
    std::vector<StepReference> references;
    std::set<const MeasuredPhoto*> taken;
    for (const std::size_t other : companions_of(pair)) {
      if (pairs[other].rate.grid() == pairs[pair].rate.grid() || rates[other].basis == Basis::contradicted) continue;
      if (share_a_shot(photos.photos_of(pair), photos.photos_of(other))) continue;
      for (const MeasuredPhoto* photo : photos.photos_of(other)) {
        if (!can_serve_as_reference(*photo->zoned) || !taken.insert(photo).second) continue;
        references.push_back(
            {&photo->zoned->profiles, &photo->zoned->layout, pairs[pair].rate.hz() / pairs[other].rate.hz()});
      }
    }
    return references;
  }

  // Null if there is none, or an optional one cannot be read. The evidence says whether it serves.
  const MeasuredPhoto* checked_flat(std::size_t pair, PairEvidence& evidence) const {
    const bool is_optional = pairs[pair].flat_is_optional;
    const MeasuredPhoto* flat = nullptr;
    try {
      flat = photos.flat_of(pair);
    } catch (const Error& failure) {
      if (!is_optional) throw;
      evidence.flat = flat_check("The flat", fmt::format("cannot be read ({})", failure.what()), true);
    }
    if (flat == nullptr) return nullptr;
    if (!is_optional) require_same_size(evidence.photos[0]->located.photo, flat->located.photo);
    evidence.flat = flat_check(flat->located.name(), flat_problem(*flat, evidence.photos), is_optional);
    return flat;
  }

  std::vector<JitterPair> pairs;
  JitterSetOptions options;
  SetPhotos photos;
  std::vector<std::optional<PairBrightness>> brightness;
  std::vector<RateByBrightness> rates;
};

JitterSet::JitterSet(std::vector<JitterPair> pairs, const JitterSetOptions& options)
    : contents_(std::make_unique<Contents>(std::move(pairs), options)) {}

JitterSet::~JitterSet() = default;

Result JitterSet::judge(std::size_t pair) const { return jitter_result(outcome(pair)); }

JitterOutcome JitterSet::outcome(std::size_t pair) const {
  const JitterPair& own = contents_->pairs.at(pair);
  PairEvidence evidence{.photos = contents_->photos.photos_of(pair), .brightness = contents_->rates[pair]};
  evidence.also_filed_under = contents_->other_rate_of_its_photos(pair);
  const Photo& first = evidence.photos[0]->located.photo;
  const Photo& second = evidence.photos[1]->located.photo;
  if (!is_same_shot(first, second)) require_same_size(first, second);
  const MeasuredPhoto* flat = contents_->checked_flat(pair, evidence);

  if (evidence.photos[0]->zoned && evidence.photos[1]->zoned && first.full_size == second.full_size) {
    std::vector<StepReference> references = contents_->set_references(pair);
    evidence.reference_photos = references.size();
    if (flat != nullptr && evidence.flat->status == Status::pass) {
      references.insert(references.begin(), {&flat->zoned->profiles});
    }
    evidence.measurement =
        measure_pair(evidence.photos, references, own.rate, contents_->stray_part_shown_by_brightness(pair));
  }
  const JitterSetOptions& options = contents_->options;
  JitterOutcome judged = judge_jitter_evidence(
      evidence, {own.rate, own.corners, own.flat, options.difference_only, options.with_pictures, options.aspect});
  if (flat != nullptr) judged.flat = flat->located.photo.file;
  return judged;
}

}  // namespace screenproof
