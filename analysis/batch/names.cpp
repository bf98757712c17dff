#include "analysis/batch/names.hpp"

#include <algorithm>
#include <array>
#include <functional>

#include "analysis/core/strings.hpp"
#include "analysis/io/text/text.hpp"
#include "analysis/photo/framedrop/framedrop.hpp"

namespace screenproof {
namespace {

// `choices` are separated by spaces.
bool is_one_of(std::string_view word, std::string_view choices) {
  const std::vector<std::string_view> words = split(choices, ' ');
  return std::find(words.begin(), words.end(), word) != words.end();
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || static_cast<unsigned char>(c) > 127; }

// A run of digits or of letters.
struct Token {
  enum class Role { word, filler, number, counter };
  std::string text;
  std::size_t start = 0;
  std::size_t end = 0;
  Role role = Role::word;
};

class Tokens {
 public:
  explicit Tokens(std::string_view name) : name_(lower_case(name)) {
    constexpr std::string_view fillers =
        "jitter framedrop framedrops frame frames drop drops random fixed static test tests rate fps hz p pair photo "
        "photos shot "
        "shots take img image images raw raws jpg jpeg jpgs nef dng dcim to max min a b";
    for (std::size_t start = 0, end = 0; start < name_.size(); start = std::max(end, start + 1)) {
      const bool numeric = is_digit(name_[start]);
      const auto continues_run = [&](char c) { return (numeric && is_digit(c)) || (!numeric && is_letter(c)); };
      for (end = start; end < name_.size() && continues_run(name_[end]);) ++end;
      Token token{name_.substr(start, end - start), start, end};
      if (token.text.empty()) continue;
      if (numeric) token.role = Token::Role::number;
      if (is_one_of(token.text, fillers)) token.role = Token::Role::filler;
      items_.push_back(token);
    }
    for (std::size_t i = 0; i < items_.size(); ++i) mark_counters(i);
  }

  const std::vector<Token>& items() const { return items_; }
  std::string_view text(std::size_t i) const {
    if (i >= items_.size()) return "";
    return items_[i].text;
  }
  bool is_number(std::size_t i) const { return i < items_.size() && items_[i].role == Token::Role::number; }
  // What lies between token `i` and the next.
  std::string_view joint(std::size_t i) const {
    if (i >= items_.size() || i + 1 == items_.size()) return " ";
    return std::string_view(name_).substr(items_[i].end, items_[i + 1].start - items_[i].end);
  }

 private:
  // Dates, times, a camera's file numbers, and numbers that are padded or longer than any rate.
  void mark_counters(std::size_t i) {
    constexpr std::string_view cameras = "dsc dscf dscn img mg imgp gopr dji pxl pict sam iso";
    const auto digits = [&](std::size_t k, std::size_t count) { return is_number(k) && text(k).size() == count; };
    const auto mark = [&](std::size_t first, std::size_t count) {
      for (std::size_t k = first; k < first + count; ++k) items_[k].role = Token::Role::counter;
    };
    const bool same_joints = joint(i) == joint(i + 1);
    const bool is_date =
        same_joints && digits(i + 1, 2) &&
        ((digits(i, 4) && digits(i + 2, 2)) || (digits(i, 2) && digits(i + 2, 4) && text(i + 2).starts_with("20")));
    const bool is_time = same_joints && joint(i) != "_" && digits(i, 2) && digits(i + 1, 2) && digits(i + 2, 2);
    const bool has_unit = is_one_of(text(i + 2), "fps hz");
    if (is_date || is_time) {
      mark(i, 3);
    } else if (is_one_of(text(i), cameras) && is_number(i + 1) && !has_unit) {
      mark(i, 2);
    } else if (is_number(i) && (text(i).size() > 5 || (text(i).size() > 1 && text(i)[0] == '0' &&
                                                       !(i > 0 && is_number(i - 1) && joint(i - 1) == ".")))) {
      mark(i, 1);
    }
  }

  std::string name_;
  std::vector<Token> items_;
};

struct NumberInName {
  double value = 0;
  std::size_t first = 0;
  std::size_t after = 0;   // Past its decimals and unit.
  bool is_marked = false;  // By "fps" or decimals.
};

double value_of(const std::string& text) { return parse_number(text, DecimalMark::point).value_or(0); }

std::optional<NumberInName> number_at(const Tokens& tokens, std::size_t i) {
  if (!tokens.is_number(i)) return std::nullopt;
  // As in "U2424H" or "24GL600".
  const bool glued_before =
      i > 0 && tokens.joint(i - 1).empty() && !is_one_of(tokens.text(i - 1), "jitter rate fps framedrop drop random");
  const std::string whole(tokens.text(i));
  NumberInName number{value_of(whole), i, i + 1};
  // As in "23p976".
  const bool by_letter = tokens.text(i + 1) == "p" && tokens.joint(i).empty() && tokens.joint(i + 1).empty();
  std::size_t decimals = i + 1;
  if (by_letter) ++decimals;
  if (tokens.is_number(decimals) && (by_letter || is_one_of(tokens.joint(i), ". , _ -"))) {
    const double fraction = value_of(whole + "." + std::string(tokens.text(decimals)));
    if (video_rate_near(fraction) || (tokens.joint(i) == "." && tokens.text(decimals).size() > 1))
      number = {fraction, i, decimals + 1, true};
  }
  const std::string_view next = tokens.text(number.after);
  const bool glued_after = tokens.joint(number.after - 1).empty();
  if (is_one_of(next, "fps hz") || (next == "p" && glued_after)) {
    number.is_marked = number.is_marked || next == "fps";
    ++number.after;
  } else if (is_one_of(next, "inch in zoll") || (glued_after && !is_one_of(next, "a b to fpsa fpsb hza hzb"))) {
    return std::nullopt;
  }
  if (glued_before) return std::nullopt;
  return number;
}

std::optional<VideoRate> video_rate_of(const NumberInName& number, const Tokens& tokens) {
  // "2997" and "23976" are also what cameras count with, so they need a unit or a name to themselves.
  const std::string_view digits = tokens.text(number.first);
  if (digits.size() <= 3) return video_rate_near(number.value);
  if (!number.is_marked && tokens.items().size() > 1 && digits.size() < 5) return std::nullopt;
  const std::optional<VideoRate> rate = video_rate_near(value_of(std::string(digits).insert(2, ".")));
  if (!rate || !rate->fractional) return std::nullopt;
  return rate;
}

// The name from its first to its last telling word before token `end`.
std::string label_before(std::string_view name, const Tokens& tokens, std::size_t end, bool may_end_in_shot_mark) {
  const std::vector<Token>& items = tokens.items();
  const auto is_word = [](const Token& token) { return token.role == Token::Role::word; };
  const auto first = std::find_if(items.begin(), items.begin() + static_cast<std::ptrdiff_t>(end), is_word);
  if (first == items.begin() + static_cast<std::ptrdiff_t>(end)) return "";
  std::size_t last = end - 1;
  for (;; --last) {
    const bool is_mark = items[last].role == Token::Role::number || is_one_of(items[last].text, "a b");
    const bool is_glued = last > 0 && tokens.joint(last - 1).empty() && is_word(items[last - 1]);
    if (is_word(items[last]) || (is_mark && (is_glued || !may_end_in_shot_mark))) break;
  }
  const bool starts_glued = first != items.begin() && (first - 1)->end == first->start;
  std::size_t start = first->start;
  if (starts_glued) start = (first - 1)->start;
  return std::string(name.substr(start, items[last].end - start));
}

}  // namespace

NameReading read_name(std::string_view name) {
  const Tokens tokens(name);
  const std::vector<Token>& items = tokens.items();
  NameReading reading;
  std::vector<NumberInName> numbers;
  std::size_t framedrop_at = items.size();
  for (std::size_t i = 0; i < items.size();) {
    const bool says_it = tokens.text(i).starts_with("framedrop") ||
                         (tokens.text(i) == "frame" && tokens.text(i + 1).starts_with("drop"));
    if (says_it) framedrop_at = std::min(framedrop_at, i);
    reading.says_random = reading.says_random || contains(tokens.text(i), "random");
    const std::optional<NumberInName> number = number_at(tokens, i);
    if (number) numbers.push_back(*number);
    ++i;
    if (number) i = number->after;
  }
  reading.says_framedrop = framedrop_at < items.size();
  const bool has_words =
      std::any_of(items.begin(), items.end(), [](const Token& token) { return token.role == Token::Role::word; });
  // As "100NIKON" and "101_FUJI" under DCIM.
  const bool is_card_folder = name.size() == 8 && tokens.is_number(0) && tokens.text(0).size() == 3 &&
                              items.size() > 1 && !is_one_of(tokens.text(1), "hz fps");
  reading.says_nothing =
      is_card_folder || (!items.empty() && std::all_of(items.begin(), items.end(), [](const Token& token) {
        return token.role == Token::Role::filler && token.text.size() > 1;
      }));

  const bool any_after = std::any_of(numbers.begin(), numbers.end(),
                                     [&](const NumberInName& number) { return number.first > framedrop_at; });
  for (const NumberInName& number : numbers) {
    const bool in_range = number.value >= lowest_random_rate_hz && number.value <= highest_framedrop_rate_hz;
    if (in_range && !is_card_folder && (!any_after || number.first > framedrop_at))
      reading.refresh_rates_hz.push_back(number.value);
  }
  std::erase_if(numbers, [&](const NumberInName& number) { return !video_rate_of(number, tokens); });
  const auto is_marked = [&](const NumberInName& number) {
    return number.is_marked || (number.first > 0 && is_one_of(tokens.text(number.first - 1), "jitter rate"));
  };
  const bool any_marked = std::any_of(numbers.begin(), numbers.end(), is_marked);
  if (any_marked) std::erase_if(numbers, std::not_fn(is_marked));
  for (const NumberInName& number : numbers) {
    const VideoRate rate = *video_rate_of(number, tokens);
    if (std::find(reading.rates.begin(), reading.rates.end(), rate) == reading.rates.end())
      reading.rates.push_back(rate);
  }
  reading.is_marked = any_marked;
  reading.surely_a_rate = !numbers.empty() && (any_marked || !has_words);
  if (reading.says_framedrop) {
    reading.label = label_before(name, tokens, framedrop_at, false);
  } else if (numbers.empty()) {
    reading.label = name;
  } else {
    reading.label = label_before(name, tokens, numbers[0].first, numbers[0].after == items.size());
  }
  return reading;
}

std::optional<int> photo_rank(const Path& path) {
  constexpr std::array<std::string_view, 6> extensions{
      ".3fr .arw .cr2 .cr3 .crw .dcr .dng .erf .fff .iiq .kdc .mef .mos .mrw .nef .nrw .orf .pef .raf .raw .rw2 .rwl "
      ".sr2 .srf .srw",
      ".tif .tiff",
      ".png",
      ".jpg .jpeg .jpe .jfif",
      ".heic .heif .hif .avif",
      ".bmp .jxl .webp"};
  const std::string extension = lower_case(text_of(path.extension()));
  for (std::size_t rank = 0; rank < extensions.size(); ++rank) {
    if (is_one_of(extension, extensions[rank])) return static_cast<int>(rank);
  }
  return std::nullopt;
}

bool naturally_before(std::string_view a, std::string_view b) {
  const auto padded = [](std::string_view name) {
    constexpr std::size_t width = 12;
    std::string key;
    for (std::size_t start = 0, end = 0; start < name.size(); start = end) {
      for (end = start; end < name.size() && is_digit(name[end]);) ++end;
      if (end > start) key.append(width - std::min(width, end - start), '0');
      end = std::max(end, start + 1);
      key += lower_case(name.substr(start, end - start));
    }
    return key;
  };
  return padded(a) < padded(b);
}

}  // namespace screenproof
