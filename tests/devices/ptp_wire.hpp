#pragma once

// PTP's little-endian data, and PTP/IP's packets.

#include <atomic>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace screenproof::ptp {

std::string number(std::uint64_t value, int bytes);
inline std::string u16(std::uint64_t value) { return number(value, 2); }
inline std::string u32(std::uint64_t value) { return number(value, 4); }
std::string array(const std::vector<std::uint32_t>& values, int bytes_each);
// UTF-16 with a closing zero. `text` puts its length in front.
std::string wide(std::string_view ascii);
std::string text(std::string_view ascii);
// Bytes beyond the end count as zero.
std::uint32_t read_number(std::string_view data, std::size_t offset, int bytes);

enum class PacketType : std::uint32_t {
  init_command_ack = 2,
  init_event_ack = 4,
  request = 6,
  response = 7,
  event = 8,
  start_data = 9,
  end_data = 12,
};

struct Packet {
  PacketType type;
  std::string payload;
};

// False once `stopping` is set.
bool wait_readable(int socket, const std::atomic<bool>& stopping);
// Nothing if the connection has closed, or `stopping` is set.
std::optional<Packet> receive_packet(int socket, const std::atomic<bool>& stopping);
std::string packet_bytes(PacketType type, std::string_view payload);
void send_bytes(int socket, std::string_view bytes);

}  // namespace screenproof::ptp
