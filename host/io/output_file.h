// Writes files whole or not at all.
#pragma once

#include <string>
#include <string_view>

namespace salvo {

/// Throws InputError if write_file() would fail for want of a folder or of permission.
void require_writable(const std::string& path);

/// A reader sees the old file or the new one, never a part. Throws InputError.
void write_file(const std::string& path, std::string_view content);

}  // namespace salvo
