#pragma once

// Words that the terminal, the report and the JUnit file share.

#include <string>

#include "analysis/core/result.hpp"

namespace screenproof {

std::string heading_of(const Result& result);
// Such as "INVALID (retake)".
std::string verdict_headline(Verdict verdict);
// The same, except that a bench has nothing to retake: it is "NOT READY".
std::string verdict_headline(const Result& result);
// Such as "3.1 code values (limit 2)". Empty for a check with no value.
std::string amount_text(const Check& check);

// For HTML and XML, in text and in quoted attributes. What XML forbids becomes a question mark.
std::string escaped(std::string_view text);

}  // namespace screenproof
