#include "analysis/photo/jitter/jitter.hpp"

#include "analysis/photo/jitter/jitter_set.hpp"

namespace screenproof {

Result judge_jitter(const Path& a, const Path& b, const JitterOptions& options) {
  const JitterSet set({{a, b, options.rate, options.corners, options.flat}},
                      {options.aspect, options.difference_only, options.with_pictures});
  return set.judge(0);
}

}  // namespace screenproof
