#pragma once

// What only a person can attest, from a display folder's declarations.txt:
//
//   declared-by: Bench 2
//   room-temperature-c: 23.5
//   displayport-certified: yes
//   bit-depth-seen: 10
//
// An entry that is left empty is not declared. Results show these as declared, never as measured.

#include <optional>
#include <string>
#include <string_view>

#include "analysis/io/file.hpp"

namespace screenproof {

constexpr std::string_view declarations_file_name = "declarations.txt";

enum class Answer { yes, no, not_applicable };
std::string_view name_of(Answer answer);

struct Declarations {
  InputFile file;
  std::string declared_by;
  bool simulated = false;
  std::optional<double> room_temperature_c;
  std::optional<double> warm_up_minutes;
  std::optional<double> high_luminance_warm_up_minutes;
  std::optional<double> gray_127_luminance;  // In cd/m2.
  std::optional<double> bit_depth_seen;      // The ramp that the display's own matches: 6, 8 or 10.
  std::optional<Answer> integrated_panel;
  std::optional<Answer> factory_defaults;
  std::optional<Answer> displayport_certified;
  std::optional<Answer> osd_labels_adaptive_sync;
  std::optional<Answer> osd_labels_displayhdr;
  std::optional<Answer> bit_depth_pipeline;
  std::optional<Answer> no_pattern_recognition;
  std::optional<Answer> hdr_mode;  // Settles what an EDID leaves open: a laptop's need not list an HDR curve.
};

// `text` is decoded already. An unknown, repeated or unreadable entry is an InputError that names the line.
Declarations parse_declarations(std::string_view text, const std::string& file);
Declarations read_declarations(const Path& path);
// The file, with each entry explained. With nothing declared, it is the form to fill in.
std::string declarations_text(const Declarations& declarations = {});

}  // namespace screenproof
