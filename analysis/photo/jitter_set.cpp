#include "analysis/photo/jitter_set.hpp"

namespace screenproof {

struct JitterSet::Contents {
  std::vector<JitterPair> pairs;
  JitterSetOptions options;
};

JitterSet::JitterSet(std::vector<JitterPair> pairs, const JitterSetOptions& options)
    : contents_(std::make_unique<Contents>(Contents{std::move(pairs), options})) {}

JitterSet::~JitterSet() = default;

Result JitterSet::judge(std::size_t pair) const {
  const JitterPair& own = contents_->pairs.at(pair);
  const JitterSetOptions& options = contents_->options;
  return judge_jitter(
      own.a, own.b, {own.rate, own.corners, own.flat, options.difference_only, options.with_pictures, options.aspect});
}

}  // namespace screenproof
