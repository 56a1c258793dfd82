#include "machines/scapi/wire.hpp"

#include <array>

#include "machines/scapi/suspension.hpp"
#include "support/errors.hpp"

namespace lockstep::scapi {
namespace {

/// As in PNG: the first byte is not ASCII, and the last shows a change of line endings.
constexpr std::string_view magic = "\x89LKSUSP\n";

/// A little-endian number at a fixed place.
struct Field {
  std::size_t offset;
  std::size_t size;

  constexpr std::size_t end() const { return offset + size; }

  std::uint64_t get(std::string_view file) const {
    std::uint64_t number = 0;
    for (std::size_t i = end(); i > offset; --i)
      number = number << 8U | static_cast<unsigned char>(file[i - 1]);
    return number;
  }

  void set(std::string& file, std::uint64_t number) const {
    for (std::size_t i = offset; i < end(); ++i, number >>= 8U) file[i] = static_cast<char>(number & 0xFFU);
  }
};

constexpr Field version_field{magic.size(), 4};
constexpr Field fingerprint_field{version_field.end(), 8};
constexpr Field length_field{fingerprint_field.end(), 8};
constexpr std::size_t header_size = length_field.end();
constexpr std::size_t checksum_size = 4;

Field checksum_field(std::string_view file) { return {file.size() - checksum_size, checksum_size}; }

/// The CRC-32 of zlib and PNG, over all that comes before the checksum.
std::uint32_t checksum_of(std::string_view file) {
  static constexpr auto table = [] {
    std::array<std::uint32_t, 256> remainders{};
    for (std::uint32_t byte = 0; byte < remainders.size(); ++byte) {
      std::uint32_t bits = byte;
      for (int i = 0; i < 8; ++i) bits = bits >> 1U ^ ((bits & 1U) != 0 ? 0xEDB88320U : 0);
      remainders[byte] = bits;
    }
    return remainders;
  }();
  std::uint32_t crc = UINT32_MAX;
  for (const char byte : file.substr(0, file.size() - checksum_size))
    crc = crc >> 8U ^ table[(crc ^ static_cast<unsigned char>(byte)) & 0xFFU];
  return ~crc;
}

[[noreturn]] void cut_short(std::string_view file) {
  throw InputError("the suspension is cut short after " + std::to_string(file.size()) + " bytes");
}

}  // namespace

std::string with_checksum_repaired(std::string file) {
  if (file.size() < header_size + checksum_size) return file;
  length_field.set(file, file.size() - header_size - checksum_size);
  checksum_field(file).set(file, checksum_of(file));
  return file;
}

std::string wire::seal(std::string_view body, std::uint64_t fingerprint) {
  std::string file(magic);
  file.resize(header_size);
  version_field.set(file, version);
  fingerprint_field.set(file, fingerprint);
  file.append(body).append(checksum_size, '\0');
  return with_checksum_repaired(std::move(file));
}

std::string_view wire::unseal(std::string_view file, std::uint64_t fingerprint) {
  if (!magic.starts_with(file.substr(0, magic.size())))
    throw InputError("this is not a suspension, or its first bytes are damaged");
  if (file.size() < version_field.end()) cut_short(file);
  if (const std::uint64_t found = version_field.get(file); found != version) {
    throw InputError("the suspension has format version " + std::to_string(found) +
                     ", and this Lockstep reads version " + std::to_string(version));
  }
  if (file.size() < header_size + checksum_size) cut_short(file);
  const std::size_t length = file.size() - header_size - checksum_size;
  if (length < length_field.get(file)) cut_short(file);
  if (length > length_field.get(file)) damaged("it is longer than its header says");
  if (checksum_field(file).get(file) != checksum_of(file)) damaged("its checksum does not match");
  if (fingerprint_field.get(file) != fingerprint)
    throw InputError("the suspension was made for another program");
  return file.substr(header_size, length);
}

std::optional<std::uint64_t> wire::fingerprint_in(std::string_view file) {
  return file.size() < fingerprint_field.end() ? std::nullopt : std::optional(fingerprint_field.get(file));
}

void wire::damaged(std::string_view cause) {
  throw InputError("the suspension is damaged: " + std::string(cause));
}

}  // namespace lockstep::scapi
