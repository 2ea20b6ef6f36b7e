#include "host/io/decoding.h"

#include <iconv.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>
#include <optional>
#include <string_view>

#include "salvo/error.h"

namespace salvo {
namespace {

std::string gunzip(std::string packed) {
  constexpr int gzip_window = 16 + MAX_WBITS;
  z_stream stream{};
  if (inflateInit2(&stream, gzip_window) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_in = static_cast<uInt>(packed.size());

  // The last four bytes claim the unpacked size. Deflate packs at most 1,032 to 1.
  size_t claimed = 0;
  for (auto byte = packed.rbegin(); byte != packed.rend() && byte - packed.rbegin() < 4; ++byte) {
    claimed = claimed * 256 + static_cast<unsigned char>(*byte);
  }
  std::string bytes;
  bytes.reserve(std::min({claimed, 1032 * packed.size(), largest_file}));
  std::array<char, size_t{1} << 16U> chunk{};
  for (;;) {
    stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
    stream.avail_out = chunk.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      throw InputError("the gzip data is damaged or cut short");
    }
    bytes.append(chunk.data(), chunk.size() - stream.avail_out);
    if (bytes.size() > largest_file) throw InputError("the file unpacks to more than 2 GB");
    if (status != Z_STREAM_END) continue;
    // Another member may follow, or padding.
    if (stream.avail_in == 0 || *stream.next_in == 0) return bytes;
    inflateReset(&stream);
  }
}

/// Nothing if the bytes are not in that encoding.
std::optional<std::string> to_utf8(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<intptr_t>(converter) == -1) return std::nullopt;
  const std::unique_ptr<void, int (*)(iconv_t)> closer(converter, iconv_close);
  std::string text(2 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  size_t unread = bytes.size();
  size_t room = text.size();
  iconv(converter, &from, &unread, &to, &room);
  if (unread != 0) return std::nullopt;
  text.resize(text.size() - room);
  return text;
}

std::string in_utf8(std::string bytes) {
  signed char least = 1;
  for (const char c : bytes) least = std::min(least, static_cast<signed char>(c));
  const bool ascii = least > 0;
  if (ascii) return bytes;

  std::optional<std::string> text;
  if (bytes.starts_with("\xff\xfe") || bytes.find('\0') == 1) {
    text = to_utf8(bytes, "UTF-16LE");
  } else if (bytes.starts_with("\xfe\xff") || bytes.find('\0') == 0) {
    text = to_utf8(bytes, "UTF-16BE");
  } else {
    text = to_utf8(bytes, "UTF-8");
    if (!text) text = to_utf8(bytes, "ISO-8859-1");
  }
  if (!text || text->find('\0') != std::string::npos) throw InputError("this is not a text file");
  return *text;
}

}  // namespace

std::string decode_text(std::string bytes) {
  if (bytes.starts_with("\x1f\x8b")) bytes = gunzip(std::move(bytes));
  std::string text = in_utf8(std::move(bytes));
  if (text.find('\r') == std::string::npos && text.find('\xc2') == std::string::npos &&
      text.find('\xef') == std::string::npos) {
    return text;
  }
  size_t kept = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    const std::string_view rest = std::string_view(text).substr(i);
    if (rest.starts_with("\xef\xbb\xbf")) {
      i += 2;
    } else if (rest.starts_with("\xc2\xa0")) {
      text[kept++] = ' ';
      ++i;
    } else if (!rest.starts_with("\r\n")) {
      text[kept++] = text[i] == '\r' ? '\n' : text[i];
    }
  }
  text.resize(kept);
  return text;
}

}  // namespace salvo
