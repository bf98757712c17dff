#pragma once

// Where a message tells the user to supply something, the library knows what, and only its caller knows how: a flag, a
// field in a form, or a member of an options struct. So messages ask here for the words.

#include <string>
#include <string_view>

namespace screenproof {

// Something that the user can supply. Each is defined beside the option that it stands for.
struct Setting {
  std::string_view id;     // Such as "corners". It never changes.
  std::string_view words;  // Such as "the screen's corners", to follow "give".
};

// What the program calls it; its own words if the program has not said.
std::string name_of(const Setting& setting);

// For a program to call once, before any analysis. `name` returns an empty string for a setting that it does not offer.
void set_setting_names(std::string (*name)(const Setting& setting));

}  // namespace screenproof
