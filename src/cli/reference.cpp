#include "src/cli/reference.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "analysis/core/strings.hpp"
#include "analysis/core/version.hpp"
#include "src/cli/parser.hpp"

namespace screenproof {
namespace {

// One line of roff text.
std::string roff(std::string_view text) {
  std::string line = "\\&";
  for (const char c : text) {
    if (c == '\\') {
      line += "\\e";
    } else if (c == '-') {
      line += "\\-";
    } else if (c == '\n') {
      line += "\n.br\n\\&";
    } else {
      line += c;
    }
  }
  return line + "\n";
}

}  // namespace

std::string man_page() {
  std::string page =
      fmt::format(".\\\" -*- coding: UTF-8 -*-\n.TH SCREENPROOF 1 \"\" \"screenproof {}\"\n", program_version());
  page +=
      ".SH NAME\nscreenproof \\- display test verdicts from photographs and light measurements\n"
      ".SH SYNOPSIS\n.B screenproof\n.I COMMAND\n[options]\n.SH DESCRIPTION\n";
  page += roff(
      "Tests a display by the Adaptive-Sync Display CTS r1.1, the DisplayHDR CTS r1.1, IEC 61747-30-4 and "
      "ITU-R BT.814-4. It reports measurements; only VESA certifies.");
  page += ".SH COMMANDS\n";
  for (const Command& command : all_commands()) {
    page += ".SS " + command.name + "\n.B " + roff(usage_line(command)) + ".PP\n" +
            roff(command.summary + ". " + command.details);
    for (const Option& option : options_of(command)) {
      std::string flag;
      if (!option.positional) flag = "--" + option.name + " ";
      page += ".TP\n.B " + roff(flag + option.value_name) + roff(option.help);
    }
    page += ".PP\nExample:\n.br\n" + roff(command.example);
  }
  return page +
         ".SH EXIT STATUS\n.TP\n0\npass, or measured\n.TP\n1\nfail\n.TP\n2\nbad usage, or a file that cannot be read\n"
         ".TP\n3\ninvalid (retake it), or incomplete\n.SH SEE ALSO\nThe manual in share/doc/screenproof/docs.\n";
}

std::string shell_completion() {
  std::map<std::string, std::set<std::string>> next_words;
  std::string option_cases;
  for (const Command& command : all_commands()) {
    const std::vector<std::string_view> words = split(command.name, ' ');
    next_words["1 "].emplace(words[0]);
    if (words.size() > 1) next_words["2 " + std::string(words[0])].emplace(words[1]);
    std::vector<std::string> options;
    for (const Option& option : options_of(command)) {
      if (!option.positional) options.push_back("--" + option.name);
    }
    // The first match counts, so "capture jitter" must come before "capture".
    const std::string line = fmt::format("      \"{} \"*) words=\"{}\" ;;\n", command.name, join(options, " "));
    if (words.size() > 1) {
      option_cases.insert(0, line);
    } else {
      option_cases += line;
    }
  }
  std::string word_cases;
  for (const auto& [place, words] : next_words) {
    std::string pattern = "\"" + place + "\"";
    if (place == "1 ") pattern += "*";
    word_cases += fmt::format("      {}) words=\"{}\" ;;\n", pattern, join({words.begin(), words.end()}, " "));
  }
  return fmt::format(R"sh(_screenproof() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=
  if [[ $word == -* ]]; then
    case "${{COMP_WORDS[1]}} ${{COMP_WORDS[2]}} " in
{}      *) words="--help --version" ;;
    esac
  else
    case "$COMP_CWORD ${{COMP_WORDS[1]}}" in
{}    esac
  fi
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}}
complete -o default -F _screenproof screenproof
)sh",
                     option_cases, word_cases);
}

}  // namespace screenproof
