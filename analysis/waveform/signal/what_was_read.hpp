#pragma once

// Whether the samples that were read are the probe's, and what else their file holds.
//
// The first of several channels is read unless one is chosen. It may be a trigger, a supply or an input that nothing is
// plugged into, and any of those looks like a perfect display. So a test holds the other channels against it.

#include <functional>
#include <string>
#include <vector>

#include "analysis/core/premise.hpp"
#include "analysis/io/waveform/waveform.hpp"

namespace screenproof {

// True where the file has several channels, none was chosen, and the first is not a luminance.
bool channel_is_a_guess(const Waveform& waveform);

// Where the channel is a guess, asks for a choice if `is_rival` holds for another one. `sign` follows that one's name,
// as in "has slower rises". The file is read again for each.
std::string rival_channel_problem(const Waveform& waveform, const std::function<bool(const Waveform&)>& is_rival,
                                  std::string_view sign);
// The same request, for a first channel that is unlike light. `sign` follows its name.
std::string doubtful_channel_problem(const Waveform& waveform, std::string_view sign);

// The channels, rows and sample rate of the file that were not used; usually empty.
std::string unread_parts_of(const Waveform& waveform);
// Adds that to the premise `samples`, which is made if it is not there.
void note_unread_parts(const std::string& path, const std::string& parts, std::vector<Premise>& premises);

}  // namespace screenproof
