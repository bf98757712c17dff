#include "tests/support/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>

#include "analysis/core/error.hpp"
#include "analysis/io/json/json.hpp"

namespace screenproof {
namespace {

std::string content_of(const Path& path) {
  const std::size_t size = std::filesystem::file_size(path);
  return size == 0 ? "" : read_head(path, size);
}

std::vector<char*> pointers_to(const std::vector<std::string>& texts) {
  std::vector<char*> pointers;
  for (const std::string& text : texts) pointers.push_back(const_cast<char*>(text.c_str()));
  pointers.push_back(nullptr);
  return pointers;
}

std::vector<std::string> environment_with(const std::vector<std::string>& added) {
  std::vector<std::string> all = added;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view name(*entry, std::strcspn(*entry, "=") + 1);
    bool replaced = false;
    for (const std::string& text : added) replaced = replaced || text.starts_with(name);
    if (!replaced) all.emplace_back(*entry);
  }
  return all;
}

}  // namespace

Value ProcessOutcome::json() const { return parse_json(output, "standard output (errors: " + errors + ")"); }

Process::Process(const std::vector<std::string>& words, const ProcessOptions& options) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, 0, streams_.write("input", options.input).c_str(), O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, 1, streams_.write("output", "").c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&actions, 2, streams_.write("errors", "").c_str(), O_WRONLY, 0);
  if (!options.folder.empty()) posix_spawn_file_actions_addchdir_np(&actions, options.folder.c_str());
  const std::vector<std::string> environment = environment_with(options.environment);
  started_ = std::chrono::steady_clock::now();
  const int failure = posix_spawnp(&id_, words.front().c_str(), &actions, nullptr, pointers_to(words).data(),
                                   pointers_to(environment).data());
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) throw Error("cannot start " + words.front() + ": " + std::strerror(failure));
}

Process::~Process() {
  if (id_ == 0) return;
  signal(SIGKILL);
  waitpid(id_, nullptr, 0);
}

void Process::signal(int number) const {
  if (id_ != 0) kill(id_, number);
}

std::string Process::output_so_far() const { return content_of(streams_ / "output"); }

ProcessOutcome Process::wait() {
  int status = 0;
  rusage usage{};
  wait4(id_, &status, 0, &usage);
  id_ = 0;
  const Seconds wall_time = std::chrono::steady_clock::now() - started_;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), output_so_far(),
          content_of(streams_ / "errors"), wall_time, static_cast<double>(usage.ru_maxrss) / 1024};
}

ProcessOutcome run_process(const std::vector<std::string>& words, const ProcessOptions& options) {
  return Process(words, options).wait();
}

ProcessOutcome run_screenproof(std::vector<std::string> words, const ProcessOptions& options) {
  words.insert(words.begin(), program_path().string());
  return run_process(words, options);
}

Value check_in(const Value& result, std::string_view id) {
  for (const Value& check : result["checks"].array()) {
    if (check["id"].text() == id) return check;
  }
  return {};
}

}  // namespace screenproof
