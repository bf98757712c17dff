#include <fmt/core.h>
#include <sndfile.h>

#include <array>
#include <cmath>
#include <cstdint>
#include <memory>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/waveform/formats.hpp"

namespace screenproof {
namespace {

struct WavSource {
  std::istream& stream;
  sf_count_t size;
};

std::ios::seekdir seek_origin(int whence) {
  if (whence == SEEK_SET) return std::ios::beg;
  if (whence == SEEK_CUR) return std::ios::cur;
  return std::ios::end;
}

SF_VIRTUAL_IO stream_callbacks() {
  return {.get_filelen = [](void* source) { return static_cast<WavSource*>(source)->size; },
          .seek = [](sf_count_t offset, int whence, void* source) -> sf_count_t {
            std::istream& stream = static_cast<WavSource*>(source)->stream;
            stream.clear();
            stream.seekg(offset, seek_origin(whence));
            return stream.tellg();
          },
          .read = [](void* into, sf_count_t count, void* source) -> sf_count_t {
            std::istream& stream = static_cast<WavSource*>(source)->stream;
            const sf_count_t got = stream.read(static_cast<char*>(into), count).gcount();
            stream.clear();
            return got;
          },
          .write = nullptr,
          .tell = [](void* source) -> sf_count_t { return static_cast<WavSource*>(source)->stream.tellg(); }};
}

// libsndfile quietly reads what there is of a file that was cut short.
bool is_cut_short(std::istream& stream, std::size_t file_bytes) {
  constexpr std::uint32_t unknown_length = 0x7FFFF000;  // Recorders that stream write this or more.
  std::array<char, 8> header{};
  stream.read(header.data(), header.size());
  stream.seekg(0);
  std::uint32_t length = 0;
  for (std::size_t i = 8; i-- > 4;) length = length << 8 | static_cast<unsigned char>(header[i]);
  return std::string_view(header.data(), 4) == "RIFF" && length < unknown_length && length > file_bytes;
}

std::optional<Waveform::Range> full_scale_of(int format) {
  const auto of_bits = [](int bits) { return Waveform::Range{-1, 1 - std::ldexp(1.0F, 1 - bits)}; };
  switch (format & SF_FORMAT_SUBMASK) {
    case SF_FORMAT_PCM_U8:
      return of_bits(8);
    case SF_FORMAT_PCM_16:
      return of_bits(16);
    case SF_FORMAT_PCM_24:
    case SF_FORMAT_PCM_32:
      return of_bits(24);
    default:
      return std::nullopt;
  }
}

}  // namespace

bool is_wav(std::string_view head) {
  return head.size() >= 12 && head.substr(8, 4) == "WAVE" &&
         (head.starts_with("RIFF") || head.starts_with("RIFX") || head.starts_with("RF64"));
}

void read_wav(std::istream& stream, std::size_t file_bytes, const WaveformOptions& options, Waveform& waveform) {
  constexpr std::size_t block_samples = 1 << 16;
  const std::string& file = waveform.file.path;
  if (is_cut_short(stream, file_bytes)) throw InputError(file, "the WAV file is cut short. Copy or record it again");
  WavSource source{stream, static_cast<sf_count_t>(file_bytes)};
  SF_VIRTUAL_IO callbacks = stream_callbacks();
  SF_INFO info{};
  const std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> sound(sf_open_virtual(&callbacks, SFM_READ, &info, &source),
                                                          sf_close);
  if (!sound) throw InputError(file, fmt::format("is not a readable WAV file: {}", sf_strerror(nullptr)));
  const int encoding = info.format & SF_FORMAT_SUBMASK;
  waveform.full_scale = full_scale_of(info.format);
  if (!waveform.full_scale && encoding != SF_FORMAT_FLOAT && encoding != SF_FORMAT_DOUBLE) {
    throw InputError(file, "is a compressed WAV file, which distorts the light. Save it as PCM or floating point");
  }
  if (info.frames > static_cast<sf_count_t>(max_waveform_samples)) refuse_too_many_samples(file);

  waveform.layout = "WAV";
  waveform.sample_rate_hz = info.samplerate;
  const char* comment = sf_get_string(sound.get(), SF_STR_COMMENT);
  waveform.simulated = comment != nullptr && contains(lower_case(comment), "simulated");
  for (int i = 1; i <= info.channels; ++i) waveform.channels.push_back(fmt::format("channel {}", i));
  choose_channel(options, waveform);

  const std::size_t channels = waveform.channels.size();
  waveform.samples.reserve(std::min(static_cast<std::size_t>(info.frames), file_bytes));
  std::vector<float> block(block_samples / channels * channels);
  while (const sf_count_t count = sf_read_float(sound.get(), block.data(), static_cast<sf_count_t>(block.size()))) {
    for (std::size_t i = waveform.channel; i < static_cast<std::size_t>(count); i += channels) {
      if (!(std::abs(block[i]) < 1e30F)) {
        throw InputError(file, fmt::format("sample {} is not a number", waveform.samples.size() + 1));
      }
      waveform.samples.push_back(block[i]);
    }
  }
}

}  // namespace screenproof
