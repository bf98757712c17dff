#pragma once

// All of our parallel loops. Each call of `work` must touch only what belongs to its own index. If any throw, the
// exception of the lowest index comes out, so that not even an error depends on the threads.

#include <cstddef>
#include <functional>
#include <optional>

namespace screenproof {

using IndexedWork = std::function<void(std::size_t)>;

// While it waits, the caller takes up no other work, so nested loops hold no more memory than their own items.
void for_each_in_parallel(std::size_t count, const IndexedWork& work);

// For items that each hold much memory: they start in order, and at most `at_once` are under way. `progress` is told
// how many are done, by one thread at a time.
void for_each_in_pipeline(std::size_t count, int at_once, const IndexedWork& work, const IndexedWork& progress = {});

// Runs `work` with every loop inside it limited to `threads`, by default one for each core. It is given that number.
void with_threads(std::optional<int> threads, const std::function<void(int)>& work);

}  // namespace screenproof
