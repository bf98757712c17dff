#include "tests/devices/ptp_wire.hpp"

#include <poll.h>
#include <sys/socket.h>

namespace screenproof::ptp {
namespace {

constexpr std::size_t header_bytes = 8;

std::optional<std::string> receive_bytes(int socket, std::size_t count, const std::atomic<bool>& stopping) {
  std::string bytes(count, '\0');
  for (std::size_t have = 0; have < count;) {
    const ssize_t got = wait_readable(socket, stopping) ? recv(socket, bytes.data() + have, count - have, 0) : 0;
    if (got <= 0) return std::nullopt;
    have += got;
  }
  return bytes;
}

}  // namespace

std::string number(std::uint64_t value, int bytes) {
  std::string data;
  for (int i = 0; i < bytes; ++i) data += static_cast<char>(value >> (8 * i));
  return data;
}

std::string array(const std::vector<std::uint32_t>& values, int bytes_each) {
  std::string data = u32(values.size());
  for (const std::uint32_t value : values) data += number(value, bytes_each);
  return data;
}

std::string wide(std::string_view ascii) {
  std::string data;
  for (const char character : ascii) data += u16(character);
  return data + u16(0);
}

std::string text(std::string_view ascii) {
  return ascii.empty() ? number(0, 1) : number(ascii.size() + 1, 1) + wide(ascii);
}

std::uint32_t read_number(std::string_view data, std::size_t offset, int bytes) {
  std::uint32_t value = 0;
  for (int i = 0; i < bytes && offset + i < data.size(); ++i) {
    value |= std::uint32_t{static_cast<std::uint8_t>(data[offset + i])} << (8 * i);
  }
  return value;
}

bool wait_readable(int socket, const std::atomic<bool>& stopping) {
  constexpr int poll_ms = 20;
  pollfd watched{.fd = socket, .events = POLLIN};
  while (!stopping) {
    if (poll(&watched, 1, poll_ms) > 0) return true;
  }
  return false;
}

std::optional<Packet> receive_packet(int socket, const std::atomic<bool>& stopping) {
  const std::optional<std::string> header = receive_bytes(socket, header_bytes, stopping);
  if (!header) return std::nullopt;
  const std::optional<std::string> payload = receive_bytes(socket, read_number(*header, 0, 4) - header_bytes, stopping);
  if (!payload) return std::nullopt;
  return Packet{static_cast<PacketType>(read_number(*header, 4, 4)), *payload};
}

std::string packet_bytes(PacketType type, std::string_view payload) {
  return u32(header_bytes + payload.size()) + u32(static_cast<std::uint32_t>(type)) + std::string(payload);
}

void send_bytes(int socket, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t sent = send(socket, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (sent <= 0) return;
    bytes.remove_prefix(sent);
  }
}

}  // namespace screenproof::ptp
