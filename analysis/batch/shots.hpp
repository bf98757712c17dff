#pragma once

// From the files of one rate, or of one card, to shots in the order taken and then to pairs.

#include <string>
#include <vector>

#include "analysis/batch/batch.hpp"
#include "analysis/io/photo/photo.hpp"

namespace screenproof {

// The parent of a bare file name is an empty path, which cannot be listed.
Path dot_if_empty(const Path& folder);
// Absolute, without links or a final slash.
Path resolved_path(const Path& path);

// A folder such as "RAW" or "JPG", which only sorts the files of the same shots.
bool sorts_by_format(const Path& folder);

// The RAW and the JPEG of one shot count once, as the RAW. The rest are in the order of their names.
std::vector<Path> one_file_a_shot(std::vector<Path> files);

// Each successive pair, by the cameras' clocks where all have one.
std::vector<Job> jitter_jobs(const std::string& display, const VideoRate& rate, const std::vector<Path>& files);

// Photos whose names say nothing: two for each rate, by time, and perhaps the two frame-drop photos before or after
// them. Where the count or the ISOs do not fit that, there is one job, with the problem.
std::vector<Job> card_jobs(const std::string& display, const std::vector<Path>& files, const PlanOptions& options);

}  // namespace screenproof
