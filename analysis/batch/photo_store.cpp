#include "analysis/batch/photo_store.hpp"

#include <algorithm>

#include "analysis/core/error.hpp"
#include "analysis/core/parallel.hpp"

namespace screenproof {

std::vector<Path> photos_and_flats_of(const std::vector<JitterPair>& pairs) {
  std::vector<Path> files;
  const auto add = [&](const Path& file) {
    if (std::find(files.begin(), files.end(), file) == files.end()) files.push_back(file);
  };
  for (const JitterPair& pair : pairs) {
    add(pair.a);
    add(pair.b);
    if (pair.flat) add(*pair.flat);
  }
  return files;
}

PhotoStore::PhotoStore(const std::vector<std::vector<Path>>& sets, Decoder decode) : decode_(std::move(decode)) {
  for (const std::vector<Path>& files : sets) {
    for (const Path& file : files) ++entries_[file].sets_left;
  }
}

JitterSet PhotoStore::jitter_set(std::vector<JitterPair> pairs, JitterSetOptions options) {
  options.read = [this](const Path& file) { return read(file); };
  return {std::move(pairs), options};
}

Photo PhotoStore::read(const Path& file) {
  Entry& entry = entries_.at(file);
  const std::scoped_lock lock(entry.mutex);
  if (entry.failure) std::rethrow_exception(entry.failure);
  if (entry.photo) return *entry.photo;
  Photo photo;
  try {
    // In a loop of its own, so that a thread which holds the lock takes up no work that needs another.
    for_each_in_parallel(1, [&](std::size_t) { photo = decode_(file); });
  } catch (const InputError&) {
    entry.failure = std::current_exception();
    throw;
  }
  entry.input = photo.file;
  if (entry.sets_left > 1 && kept_ < most_kept) {
    ++kept_;
    entry.photo = photo;
  }
  return photo;
}

std::vector<InputFile> PhotoStore::inputs(const std::vector<Path>& files) {
  std::vector<std::optional<InputFile>> hashed(files.size());
  for_each_in_parallel(files.size(), [&](std::size_t i) {
    Entry& entry = entries_.at(files[i]);
    const std::scoped_lock lock(entry.mutex);
    try {
      if (!entry.input) entry.input = hash_input(files[i]);
      hashed[i] = entry.input;
    } catch (const InputError&) {
      // The pair that it belongs to says what is wrong with it.
    }
  });
  std::vector<InputFile> inputs;
  for (const std::optional<InputFile>& input : hashed) {
    if (input) inputs.push_back(*input);
  }
  return inputs;
}

void PhotoStore::add_inputs(const std::vector<Path>& files, Result& result) {
  std::vector<Path> unlisted = files;
  for (const InputFile& listed : result.inputs)
    std::erase_if(unlisted, [&](const Path& file) { return text_of(file) == listed.path; });
  for (const InputFile& input : inputs(unlisted)) result.inputs.push_back(input);
}

void PhotoStore::release(const std::vector<Path>& files) {
  for (const Path& file : files) {
    Entry& entry = entries_.at(file);
    const std::scoped_lock lock(entry.mutex);
    if (--entry.sets_left > 0 || !entry.photo) continue;
    entry.photo.reset();
    --kept_;
  }
}

}  // namespace screenproof
