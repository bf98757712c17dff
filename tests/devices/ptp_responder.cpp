#include "tests/devices/ptp_responder.hpp"

#include <arpa/inet.h>
#include <fmt/core.h>
#include <netinet/tcp.h>
#include <unistd.h>

#include <utility>

#include "tests/devices/ptp_wire.hpp"

namespace screenproof {
namespace {

using ptp::PacketType;
using ptp::u16;
using ptp::u32;

enum Operation : std::uint16_t {
  get_device_info = 0x1001,
  open_session = 0x1002,
  close_session = 0x1003,
  get_storage_ids = 0x1004,
  get_storage_info = 0x1005,
  get_object_handles = 0x1007,
  get_object_info = 0x1008,
  get_object = 0x1009,
  delete_object = 0x100B,
  initiate_capture = 0x100E,
  get_property_description = 0x1014,
  get_property = 0x1015,
  set_property = 0x1016,
  nikon_get_events = 0x90C7,
  nikon_device_ready = 0x90C8,
  nikon_capture = 0x9207,
};

enum Response : std::uint16_t {
  ok = 0x2001,
  not_supported = 0x2005,
  invalid_handle = 0x2009,
  no_such_property = 0x200A,
  access_denied = 0x200F,
  busy = 0x2019,
};

constexpr std::uint16_t object_added = 0x4002;
constexpr std::uint16_t capture_complete = 0x400D;
constexpr std::uint16_t nikon_object_in_buffer = 0xC101;
constexpr std::uint32_t nikon_buffer_handle = 0xFFFF0001;
constexpr std::uint16_t unknown_format = 0x3000;
constexpr std::uint16_t exif_jpeg_format = 0x3801;
constexpr std::uint32_t card_id = 0x10001;
constexpr std::uint32_t sends_data = 2;

std::string storage_info() {
  return u16(4) + u16(2) + u16(0) + ptp::number(1 << 30, 8) + ptp::number(1 << 29, 8) + u32(100) + ptp::text("") +
         ptp::text("");
}

// libgphoto2 will not fetch an object of unknown format unless it has a thumbnail.
std::string object_info(const ptp::File& file) {
  const std::uint16_t format = file.bytes.starts_with("\xFF\xD8") ? exif_jpeg_format : unknown_format;
  const std::string sizes_parent_and_sequence(6 * 4 + 4 + 2 + 4 + 4, '\0');
  return u32(card_id) + u16(format) + u16(0) + u32(file.bytes.size()) + u16(exif_jpeg_format) +
         sizes_parent_and_sequence + ptp::text(file.name) + ptp::text("20260101T120000") + ptp::text("") +
         ptp::text("");
}

}  // namespace

struct PtpResponder::Request {
  std::uint16_t operation = 0;
  std::uint32_t parameter = 0;
  std::string data;
};

struct PtpResponder::Reply {
  std::uint16_t code = ok;
  std::optional<std::string> data;
  bool exposes = false;
  bool cut_short = false;
};

PtpResponder::PtpResponder(ptp::Script script) : script_(std::move(script)) {
  settings_ = {{ptp::exposure_time, {4, 166, {10, 166, 5000, 10000, 20000}}},
               {ptp::f_number, {2, 400, {280, 400, 560, 800}}},
               {ptp::iso, {2, 3200, {50, 100, 125, 160, 200, 250, 320, 400, 500, 640, 800, 1600, 3200}}}};
  if (script_.nikon) {
    settings_[ptp::image_quality] = {1, 4, {0, 1, 2, 3, 4, 5, 7, 8, 9, 10, 11, 12, 13}};
    settings_[ptp::focus_mode] = {2, 0x8010, {1, 0x8010, 0x8011}};
    settings_[ptp::white_balance] = {2, 2, {2, 4, 0x8010}};
  }
  for (const ptp::Property property : script_.missing) settings_.erase(property);

  listener_ = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  sockaddr_in loopback{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  auto* generic = reinterpret_cast<sockaddr*>(&loopback);
  socklen_t length = sizeof loopback;
  if (bind(listener_, generic, length) != 0 || listen(listener_, 4) != 0 ||
      getsockname(listener_, generic, &length) != 0) {
    throw std::runtime_error("cannot listen on loopback");
  }
  port_ = ntohs(loopback.sin_port);
  thread_ = std::thread([this] { serve(); });
}

PtpResponder::~PtpResponder() {
  stopping_ = true;
  thread_.join();
  close(listener_);
}

CameraAddress PtpResponder::address() const {
  // The second port is for events, which would otherwise go to the standard port.
  return {script_.nikon ? script_.nikon_model : "PTP/IP Camera", fmt::format("ptpip:127.0.0.1:{0}:{0}", port_)};
}

std::uint32_t PtpResponder::value(ptp::Property property) const {
  const std::lock_guard lock(mutex_);
  return settings_.contains(property) ? settings_.at(property).value : 0;
}

void PtpResponder::set_on_body(ptp::Property property, std::uint32_t value) {
  const std::lock_guard lock(mutex_);
  settings_.at(property).value = value;
}

std::size_t PtpResponder::files_on_card() const {
  const std::lock_guard lock(mutex_);
  return card_.size();
}

int PtpResponder::accept_connection() {
  if (!ptp::wait_readable(listener_, stopping_)) return -1;
  const int connection = accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC);
  const int on = 1;
  setsockopt(connection, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  ptp::receive_packet(connection, stopping_);
  return connection;
}

void PtpResponder::serve() {
  while ((commands_ = accept_connection()) >= 0) {
    const std::string identity = u32(1) + std::string(16, 'g') + ptp::wide("Responder") + u32(0x10000);
    ptp::send_bytes(commands_, ptp::packet_bytes(PacketType::init_command_ack, identity));
    if ((events_ = accept_connection()) >= 0) {
      ptp::send_bytes(events_, ptp::packet_bytes(PacketType::init_event_ack, ""));
      serve_session();
      close(events_);
    }
    close(commands_);
  }
}

void PtpResponder::serve_session() {
  while (const std::optional<ptp::Packet> packet = ptp::receive_packet(commands_, stopping_)) {
    Request request{static_cast<std::uint16_t>(ptp::read_number(packet->payload, 4, 2)),
                    ptp::read_number(packet->payload, 10, 4)};
    const std::string transaction = packet->payload.substr(6, 4);
    for (bool more = ptp::read_number(packet->payload, 0, 4) == sends_data; more;) {
      const std::optional<ptp::Packet> part = ptp::receive_packet(commands_, stopping_);
      if (!part) return;
      if (part->type != PacketType::start_data) request.data += part->payload.substr(4);
      more = part->type != PacketType::end_data;
    }

    const Reply reply = answer(request);
    std::string bytes;
    if (reply.data) {
      bytes = ptp::packet_bytes(PacketType::start_data, transaction + ptp::number(reply.data->size(), 8)) +
              ptp::packet_bytes(PacketType::end_data, transaction + *reply.data);
    }
    bytes += ptp::packet_bytes(PacketType::response, u16(reply.code) + transaction);
    if (reply.cut_short) return ptp::send_bytes(commands_, bytes.substr(0, bytes.size() / 2));
    ptp::send_bytes(commands_, bytes);
    if (request.operation == close_session) return;
    if (reply.exposes && ++shots_ == script_.drop_after_release) return;
    if (reply.exposes) expose();
  }
}

std::string PtpResponder::device_info() const {
  std::vector<std::uint32_t> operations{get_device_info,         open_session,       close_session,   get_storage_ids,
                                        get_storage_info,        get_object_handles, get_object_info, get_object,
                                        delete_object,           initiate_capture,   get_property,    set_property,
                                        get_property_description};
  if (script_.nikon) operations.insert(operations.end(), {nikon_get_events, nikon_device_ready, nikon_capture});
  std::vector<std::uint32_t> properties;
  for (const auto& [code, setting] : settings_) properties.push_back(code);
  const std::string formats = ptp::array({unknown_format, exif_jpeg_format}, 2);
  const std::uint32_t vendor = script_.nikon ? 0xA : 0;
  return u16(100) + u32(vendor) + u16(100) + ptp::text("") + u16(0) + ptp::array(operations, 2) +
         ptp::array({object_added, capture_complete}, 2) + ptp::array(properties, 2) + formats + formats +
         ptp::text(script_.nikon ? "Nikon Corporation" : "Simulated") + ptp::text("Responder") + ptp::text("1") +
         ptp::text("1");
}

PtpResponder::Reply PtpResponder::answer(const Request& request) {
  const std::lock_guard lock(mutex_);
  switch (request.operation) {
    case open_session:
    case close_session:
    case nikon_device_ready:
      return {};
    case get_device_info:
      return {ok, device_info()};
    case get_storage_ids:
      return {ok, ptp::array({card_id}, 4)};
    case get_storage_info:
      return {ok, storage_info()};
    case get_object_handles: {
      std::vector<std::uint32_t> handles;
      for (const auto& [handle, file] : card_) handles.push_back(handle);
      return {ok, ptp::array(handles, 4)};
    }
    case get_object_info:
    case get_object:
    case delete_object:
      return answer_object(request);
    case get_property_description:
    case get_property:
    case set_property:
      return answer_property(request);
    case initiate_capture:
    case nikon_capture:
      return release();
    case nikon_get_events: {
      std::string data = u16(polled_events_.size());
      for (const auto& [code, parameter] : std::exchange(polled_events_, {})) data += u16(code) + u32(parameter);
      return {ok, data};
    }
    default:
      return {not_supported};
  }
}

PtpResponder::Reply PtpResponder::answer_property(const Request& request) {
  const auto property = static_cast<ptp::Property>(request.parameter);
  if (!settings_.contains(property)) return {no_such_property};
  Setting& setting = settings_.at(property);
  const bool writable = !script_.read_only.contains(property);
  const std::string current = ptp::number(setting.value, setting.bytes);
  if (request.operation == get_property) return {ok, current};
  if (request.operation == set_property) {
    if (!writable) return {access_denied};
    if (!script_.ignored.contains(property)) setting.value = ptp::read_number(request.data, 0, setting.bytes);
    return {};
  }
  const std::map<int, int> unsigned_type_by_bytes{{1, 2}, {2, 4}, {4, 6}};
  const std::string enumeration_form = ptp::number(2, 1);
  std::string description = u16(property) + u16(unsigned_type_by_bytes.at(setting.bytes)) +
                            ptp::number(writable ? 1 : 0, 1) + current + current + enumeration_form +
                            u16(setting.choices.size());
  for (const std::uint32_t choice : setting.choices) description += ptp::number(choice, setting.bytes);
  return {ok, description};
}

PtpResponder::Reply PtpResponder::answer_object(const Request& request) {
  const auto found = card_.find(request.parameter);
  if (found == card_.end()) return {invalid_handle};
  const ptp::File& file = found->second;
  if (request.operation == get_object_info) return {ok, object_info(file)};
  if (request.operation == get_object)
    return {.data = file.bytes, .cut_short = ++downloads_ == script_.drop_at_download};
  if (script_.on_delete) script_.on_delete(file);
  card_.erase(found);
  return {};
}

PtpResponder::Reply PtpResponder::release() {
  if (script_.refusal != 0) return {script_.refusal};
  if (script_.busy_releases == 0) return {.exposes = true};
  --script_.busy_releases;
  return {busy};
}

void PtpResponder::expose() {
  const auto announce = [&](std::uint16_t code, std::uint32_t parameter) {
    if (script_.nikon) {
      polled_events_.emplace_back(code, parameter);
    } else {
      ptp::send_bytes(events_, ptp::packet_bytes(PacketType::event, u16(code) + u32(0) + u32(parameter)));
    }
  };
  for (ptp::File& file : script_.expose(shots_, static_cast<int>(value(ptp::iso)))) {
    const std::lock_guard lock(mutex_);
    const std::uint32_t handle = script_.to_buffer ? nikon_buffer_handle : ++last_handle_;
    card_[handle] = std::move(file);
    announce(script_.to_buffer ? nikon_object_in_buffer : object_added, handle);
  }
  announce(capture_complete, 0);
}

}  // namespace screenproof
