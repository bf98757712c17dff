#include "analysis/io/text/table.hpp"

#include <cstdint>

#include "analysis/core/error.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace screenproof;
  try {
    const TextTable table = parse_table(decode_text(std::string(data, data + size)), "table");
    for (const TextTable::Row& row : table.rows) {
      csv_line({row.cells.begin(), row.cells.end()});
      for (const std::string& cell : row.cells) parse_number(cell, table.decimal_mark);
    }
  } catch (const Error&) {
  }
  return 0;
}
