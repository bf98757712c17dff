#pragma once

// The three things that the `pattern` command does.

#include "analysis/standards/displayhdr/revision.hpp"
#include "src/cli/command.hpp"

namespace screenproof {

Result list_patterns(const DisplayHdrRevision& revision);
Result export_named_pattern(const std::string& name, const DisplayHdrRevision& revision, const Arguments& arguments);
Result show_named_pattern(const std::string& name, const DisplayHdrRevision& revision, const Arguments& arguments);

}  // namespace screenproof
