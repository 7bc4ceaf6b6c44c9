// All that the file layers and the program ask of the operating system.
//
// system_posix.cpp and system_windows.cpp answer, and no other file above the core includes a
// system's header or <filesystem>. Paths and all other texts are UTF-8, whatever the code page.
#ifndef UNMATRIX_IO_BASE_SYSTEM_HPP
#define UNMATRIX_IO_BASE_SYSTEM_HPP

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

namespace unmatrix::io::system {

#if defined(_WIN32)
inline constexpr bool is_windows = true;
#else
inline constexpr bool is_windows = false;
#endif

/// Why a call failed. A call that takes one by reference sets it on failure, and else leaves it.
using Error = std::error_code;

// Open files. None is inherited by a child process, and none keeps others from the file.

using Handle = std::intptr_t;
inline constexpr Handle no_handle = -1;

enum class Stream { input, output, error };

/// The process's own handle, which is not to be closed.
Handle handle_of(Stream stream);
Handle duplicate(Handle handle, Error& error);
Handle open_to_read(const std::string& path, Error& error);

/// For a pipe or a device that exists.
Handle open_to_write(const std::string& path, Error& error);
void close(Handle handle);

bool is_readable(Handle handle);
bool is_terminal(Handle handle);

/// These may move fewer bytes than asked. Reading gives none only at the end. On one handle, use
/// either the first two or the last two.
std::size_t read(Handle handle, char* data, std::size_t size, Error& error);
std::size_t write(Handle handle, std::string_view bytes, Error& error);
std::size_t read_at(Handle handle, std::uint64_t offset, char* data, std::size_t size,
                    Error& error);
std::size_t write_at(Handle handle, std::uint64_t offset, std::string_view bytes, Error& error);

/// Sets room aside on the disk, where that makes writing faster.
void reserve(Handle handle, std::uint64_t offset, std::uint64_t size);
Error truncate(Handle handle, std::uint64_t size);

/// A few bytes that a file carries beside its contents, as an extended attribute. Both fail where
/// the system or the disk has none. The note of a file without one is empty.
Error set_note(Handle handle, std::string_view note);
std::string note_of(Handle handle, Error& error);

// New files. Those that take a `path` fail with errc::file_exists if it is taken. Where there are
// signals, none of these calls allocates.

/// A file that only its user can read, and that vanishes however the program ends.
Handle create_scratch(const std::string& path, Error& error);

/// A file with the permissions of `target`, if that exists. Windows deletes it when the program
/// ends in any way before keep().
Handle create_draft(const std::string& path, const std::string& target, Error& error);

/// The same without a path until link() gives it one, or no_handle where the system or the disk has
/// no such files.
Handle create_nameless(const std::string& folder, const std::string& target);
Error link(Handle nameless, const std::string& path);

/// Reports any error that the system has held back from the writes to a draft.
Error settle(Handle draft);
Error keep(Handle draft);

/// Puts a file, which may be open, in the place of another in one step.
Error replace(const std::string& from, const std::string& to);
void remove(const std::string& path);

// What is on the disk.

enum class Kind { absent, file, folder, pipe, device };

/// What two paths share if they lead to the same file or folder.
using Identity = std::array<std::uint64_t, 3>;

struct Facts {
  Kind kind = Kind::absent;
  std::uint64_t size = 0;
  Identity identity{};
  /// When it was last written, in the system's own ticks.
  std::uint64_t modified = 0;
};

/// Links are followed. What cannot be reached is absent.
Facts facts_of(const std::string& path);
Facts facts_of(Handle handle, Error& error);
bool is_link(const std::string& path);

/// Why a file that exists must not be written, if so.
Error write_protection(const std::string& path);

/// An absolute path without dots, and with links followed as far as it exists.
std::string real_path(const std::string& path, Error& error);

/// An absolute path without dots, in which links are left as they are.
std::string absolute_path(const std::string& path);

/// Where a chain of links ends, whether or not a file is there yet.
std::string follow_links(const std::string& path, Error& error);

/// In no order, and without "." and "..".
std::vector<std::string> names_in(const std::string& folder, Error& error);

/// Makes one folder within another that exists.
Error make_folder(const std::string& path);
std::string temporary_folder();

/// A text that is the same for two paths if the system ignores how they differ in case.
std::string folded(const std::string& path);

// The process.

std::uint64_t process_number();

using SignalMask = std::array<std::uint64_t, 16>;

/// Keeps all signals from this thread, and returns what to restore. Windows interrupts no thread.
SignalMask block_signals();
void restore_signals(const SignalMask& mask);

/// For a program, never a library. Makes closed standard streams harmless, and has `clean_up`
/// called, perhaps from a signal handler, before Ctrl-C or the like ends the process.
void set_up_program(void (*clean_up)());

#if defined(_WIN32)
std::string to_utf8(std::wstring_view text);
#endif

}  // namespace unmatrix::io::system

#endif
