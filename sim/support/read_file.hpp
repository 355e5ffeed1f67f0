#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>

namespace poolscope::sim {

/// The bytes of `path`, or of standard input for "-". Throws an InputError that names the file if
/// it is missing, unreadable, a folder, or longer than `maxBytes`.
std::string readFile(const std::string& path, std::size_t maxBytes);

/// Fills the buffer as far as there are bytes left, and gives how many that was.
using ByteReader = std::function<std::size_t(char* buffer, std::size_t size)>;

/// Reads a file of any size bit by bit. It and its reader throw as readFile() does.
ByteReader openFile(const std::string& path);

ByteReader readerOf(std::shared_ptr<const std::string> bytes);

/// The path of a `file` that a scenario in `folder` names, with either kind of slash.
std::string pathFrom(const std::string& folder, std::string file);

}  // namespace poolscope::sim
