// The system layer on Windows. It calls only the wide functions of Win32, and none of the C
// runtime's, so that MSVC and MinGW behave alike in a host with any code page.
#include "io/base/system.hpp"

#if defined(_WIN32)

#if !defined(NOMINMAX)
#define NOMINMAX
#endif
#include <windows.h>

#include <algorithm>
#include <functional>
#include <memory>
#include <utility>

namespace unmatrix::io::system {
namespace {

constexpr DWORD share_all = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

// Pipes and network drives have refused larger pieces.
constexpr std::size_t most_at_once = std::size_t{1} << 24U;

// The first lifts the limit of 260 characters from a path on a drive, and the second on a server.
constexpr std::wstring_view long_drive = LR"(\\?\)";
constexpr std::wstring_view long_share = LR"(\\?\UNC\)";
constexpr std::wstring_view device = LR"(\\.\)";
constexpr std::wstring_view share = LR"(\\)";

HANDLE native(Handle handle) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): a HANDLE is a number, and points nowhere.
  return reinterpret_cast<HANDLE>(handle);
}

class Win32Errors final : public std::error_category {
 public:
  [[nodiscard]] const char* name() const noexcept override { return "win32"; }

  [[nodiscard]] std::string message(int code) const override {
    std::array<wchar_t, 512> buffer{};
    const DWORD size = ::FormatMessageW(
        FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK,
        nullptr, static_cast<DWORD>(code), 0, buffer.data(), static_cast<DWORD>(buffer.size()),
        nullptr);
    const std::string text = to_utf8({buffer.data(), size});
    return text.empty() ? "Windows error " + std::to_string(code)
                        : text.substr(0, text.find_last_not_of(". \r\n") + 1);
  }
};

/// What POSIX knows too has the same words on every system.
Error error_for(DWORD code) {
  static const Win32Errors others;
  using std::errc;
  switch (code) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND: return make_error_code(errc::no_such_file_or_directory);
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS: return make_error_code(errc::file_exists);
    case ERROR_ACCESS_DENIED: return make_error_code(errc::permission_denied);
    case ERROR_DIRECTORY: return make_error_code(errc::not_a_directory);
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL: return make_error_code(errc::no_space_on_device);
    case ERROR_BROKEN_PIPE:
    case ERROR_NO_DATA: return make_error_code(errc::broken_pipe);
    default: return {static_cast<int>(code), others};
  }
}

Error last_error() { return error_for(::GetLastError()); }

Error error_of(BOOL succeeded) { return succeeded != FALSE ? Error() : last_error(); }

bool starts_with(std::wstring_view text, std::wstring_view start) {
  return text.substr(0, start.size()) == start;
}

/// With MB_ERR_INVALID_CHARS, empty unless `text` is UTF-8.
std::wstring to_wide(std::string_view text, DWORD flags = 0) {
  const auto size = static_cast<int>(text.size());
  std::wstring wide(text.size(), L'\0');
  wide.resize(static_cast<std::size_t>(
      ::MultiByteToWideChar(CP_UTF8, flags, text.data(), size, wide.data(), size)));
  return wide;
}

/// For the calls that fill a buffer, or else return the size that it needs. Empty if one fails.
template <class Call>
std::wstring text_from(const Call& call) {
  std::wstring text(MAX_PATH, L'\0');
  while (true) {
    const DWORD size = call(text.data(), static_cast<DWORD>(text.size()));
    const bool fits = size < text.size();
    text.resize(fits ? size : size + 1);
    if (fits) {
      return text;
    }
  }
}

/// The absolute form, of any length, that the file system takes as it is. Devices such as NUL
/// start with `device`. Empty if there is none.
std::wstring native(const std::string& path, Error& error) {
  const std::wstring wide = to_wide(path, MB_ERR_INVALID_CHARS);
  if (wide.empty()) {
    error = error_for(path.empty() ? ERROR_PATH_NOT_FOUND : ERROR_NO_UNICODE_TRANSLATION);
    return {};
  }
  std::wstring full = text_from(
      [&](wchar_t* to, DWORD size) { return ::GetFullPathNameW(wide.c_str(), size, to, nullptr); });
  if (full.empty()) {
    error = last_error();
  } else if (starts_with(full, device)) {
    // \\.\C:\a is a file like any other.
    if (full.size() > device.size() + 2 && full[device.size() + 1] == L':') {
      full.replace(0, device.size(), long_drive);
    }
  } else if (!starts_with(full, long_drive)) {
    const bool shared = starts_with(full, share);
    full.replace(0, shared ? share.size() : 0, shared ? long_share : long_drive);
  }
  return full;
}

/// For callers to whom the failure of the next call says enough.
std::wstring native(const std::string& path) {
  Error ignored;
  return native(path, ignored);
}

/// A native() path as people write it.
std::string plain(std::wstring path) {
  if (starts_with(path, long_share)) {
    path.replace(0, long_share.size(), share);
  } else if (starts_with(path, long_drive) && path.find(L':') == long_drive.size() + 1) {
    path.erase(0, long_drive.size());
  }
  return to_utf8(path);
}

Handle create_file(const std::string& path, DWORD access, DWORD disposition, DWORD flags,
                   Error& error, SECURITY_ATTRIBUTES* security = nullptr) {
  const std::wstring name = native(path, error);
  if (name.empty()) {
    return no_handle;
  }
  const auto handle = reinterpret_cast<Handle>(
      ::CreateFileW(name.c_str(), access, share_all, security, disposition, flags, nullptr));
  if (handle == no_handle) {
    error = last_error();
  }
  return handle;
}

/// A file or folder that is open only to be asked about, which needs no right to read it.
class Probe {
 public:
  explicit Probe(const std::wstring& path)
      // Opening a named pipe would use up the one connection that its server waits for.
      : handle_(starts_with(path, device) ? no_handle
                                          : reinterpret_cast<Handle>(::CreateFileW(
                                                path.c_str(), 0, share_all, nullptr, OPEN_EXISTING,
                                                FILE_FLAG_BACKUP_SEMANTICS, nullptr))) {}
  Probe(const Probe&) = delete;
  Probe& operator=(const Probe&) = delete;
  ~Probe() {
    if (handle_ != no_handle) {
      close(handle_);
    }
  }

  [[nodiscard]] Handle handle() const { return handle_; }

 private:
  Handle handle_;
};

/// Empty on the few drives that cannot tell.
std::wstring final_path(Handle handle) {
  return text_from([&](wchar_t* to, DWORD size) {
    return ::GetFinalPathNameByHandleW(native(handle), to, size, VOLUME_NAME_DOS);
  });
}

Identity identity_of(Handle handle, const BY_HANDLE_FILE_INFORMATION& about) {
  // On ReFS, which a Dev Drive is, only the number of 128 bits is unique. This is FILE_ID_INFO,
  // which a host that builds for Windows 7 would hide.
  constexpr int file_id_info = 18;
  Identity identity{};
  if (::GetFileInformationByHandleEx(native(handle),
                                     static_cast<FILE_INFO_BY_HANDLE_CLASS>(file_id_info),
                                     identity.data(), sizeof(identity)) == FALSE) {
    identity = {about.dwVolumeSerialNumber, about.nFileIndexLow, about.nFileIndexHigh};
  }
  // Some network drives number no file.
  if (identity[1] == 0 && identity[2] == 0) {
    identity[1] = std::hash<std::wstring>()(final_path(handle));
  }
  return identity;
}

OVERLAPPED position(std::uint64_t offset) {
  OVERLAPPED place{};
  place.Offset = static_cast<DWORD>(offset);
  place.OffsetHigh = static_cast<DWORD>(offset >> 32U);
  return place;
}

DWORD piece_of(std::size_t size) { return static_cast<DWORD>(std::min(size, most_at_once)); }

std::size_t read_file(Handle handle, char* data, std::size_t size, OVERLAPPED* place,
                      Error& error) {
  DWORD got = 0;
  if (::ReadFile(native(handle), data, piece_of(size), &got, place) == FALSE) {
    const DWORD code = ::GetLastError();
    // A pipe ends by breaking, and a message in one may be longer than was asked for.
    if (code != ERROR_HANDLE_EOF && code != ERROR_BROKEN_PIPE && code != ERROR_MORE_DATA) {
      error = error_for(code);
    }
  }
  return got;
}

std::size_t write_file(Handle handle, std::string_view bytes, OVERLAPPED* place, Error& error) {
  DWORD written = 0;
  if (::WriteFile(native(handle), bytes.data(), piece_of(bytes.size()), &written, place) == FALSE) {
    error = last_error();
  }
  return written;
}

/// A console would show bytes in its own code page, which is the shell's and not ours to change.
std::size_t write_console(Handle handle, std::string_view bytes, Error& error) {
  constexpr std::size_t most = 8192;
  constexpr std::size_t longest_character = 4;
  std::size_t size = std::min(bytes.size(), most);
  while (size < bytes.size() && size > most - longest_character &&
         (static_cast<unsigned char>(bytes[size]) & 0xC0U) == 0x80U) {
    --size;
  }
  const std::wstring wide = to_wide(bytes.substr(0, size));
  DWORD written = 0;
  for (std::size_t done = 0; done < wide.size(); done += written) {
    if (::WriteConsoleW(native(handle), &wide[done], static_cast<DWORD>(wide.size() - done),
                        &written, nullptr) == FALSE) {
      error = last_error();
      return 0;
    }
  }
  return size;
}

/// Unlike FILE_FLAG_DELETE_ON_CLOSE, this can be taken back.
Error delete_on_close(Handle handle, bool deletes) {
  FILE_DISPOSITION_INFO disposition{static_cast<BOOLEAN>(deletes)};
  return error_of(::SetFileInformationByHandle(native(handle), FileDispositionInfo, &disposition,
                                               sizeof(disposition)));
}

/// Who may do what with a file. Empty if there is no such file, or its disk keeps no such list.
std::vector<char> permissions_of(const std::wstring& path) {
  DWORD size = 0;
  ::GetFileSecurityW(path.c_str(), DACL_SECURITY_INFORMATION, nullptr, 0, &size);
  std::vector<char> permissions(size);
  if (size > 0 && ::GetFileSecurityW(path.c_str(), DACL_SECURITY_INFORMATION, permissions.data(),
                                     size, &size) == FALSE) {
    permissions.clear();
  }
  return permissions;
}

bool has_attributes(const std::string& path, DWORD wanted) {
  const DWORD attributes = ::GetFileAttributesW(native(path).c_str());
  return attributes != INVALID_FILE_ATTRIBUTES && (attributes & wanted) == wanted;
}

void (*clean_up_program)() = nullptr;

/// Runs on a thread of its own, for Ctrl-C, Ctrl-Break and a console that is closed.
BOOL WINAPI stop_cleanly(DWORD /*event*/) {
  clean_up_program();
  // With this code a shell sees why the program stopped.
  return ::TerminateProcess(::GetCurrentProcess(), STATUS_CONTROL_C_EXIT);
}

}  // namespace

std::string to_utf8(std::wstring_view text) {
  // One unit of UTF-16 takes at most three bytes.
  std::string bytes(3 * text.size(), '\0');
  bytes.resize(static_cast<std::size_t>(
      ::WideCharToMultiByte(CP_UTF8, 0, text.data(), static_cast<int>(text.size()), bytes.data(),
                            static_cast<int>(bytes.size()), nullptr, nullptr)));
  return bytes;
}

Handle handle_of(Stream stream) {
  constexpr std::array numbers{STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE};
  const auto handle =
      reinterpret_cast<Handle>(::GetStdHandle(numbers[static_cast<std::size_t>(stream)]));
  // As an argument, no_handle would mean the process. Every call refuses 0.
  return handle == no_handle ? 0 : handle;
}

Handle duplicate(Handle handle, Error& error) {
  HANDLE copy = nullptr;
  if (::DuplicateHandle(::GetCurrentProcess(), native(handle), ::GetCurrentProcess(), &copy, 0,
                        FALSE, DUPLICATE_SAME_ACCESS) == FALSE) {
    error = last_error();
    return no_handle;
  }
  return reinterpret_cast<Handle>(copy);
}

Handle open_to_read(const std::string& path, Error& error) {
  // The flag lets a folder be opened, and then be refused for what it is.
  return create_file(path, GENERIC_READ, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, error);
}

Handle open_to_write(const std::string& path, Error& error) {
  if (has_attributes(path, FILE_ATTRIBUTE_DIRECTORY)) {
    error = make_error_code(std::errc::is_a_directory);
    return no_handle;
  }
  // CON says that it is a console only to one who may read it.
  const std::wstring name = native(path);
  if (::lstrcmpiW(name.c_str(), LR"(\\.\CON)") == 0) {
    return create_file(R"(\\.\CONOUT$)", GENERIC_READ | GENERIC_WRITE, OPEN_EXISTING, 0, error);
  }
  return create_file(path, GENERIC_WRITE, OPEN_EXISTING, 0, error);
}

void close(Handle handle) { ::CloseHandle(native(handle)); }

// Win32 cannot tell, and the first read will.
bool is_readable(Handle /*handle*/) { return true; }

bool is_terminal(Handle handle) {
  DWORD mode = 0;
  return ::GetFileType(native(handle)) == FILE_TYPE_CHAR &&
         ::GetConsoleMode(native(handle), &mode) != FALSE;
}

std::size_t read(Handle handle, char* data, std::size_t size, Error& error) {
  while (true) {
    const std::size_t got = read_file(handle, data, size, nullptr, error);
    // A write of no bytes to a pipe gives a read of none, although the pipe is still open.
    if (got > 0 || size == 0 || error ||
        ::PeekNamedPipe(native(handle), nullptr, 0, nullptr, nullptr, nullptr) == FALSE) {
      return got;
    }
  }
}

std::size_t write(Handle handle, std::string_view bytes, Error& error) {
  return is_terminal(handle) ? write_console(handle, bytes, error)
                             : write_file(handle, bytes, nullptr, error);
}

std::size_t read_at(Handle handle, std::uint64_t offset, char* data, std::size_t size,
                    Error& error) {
  OVERLAPPED place = position(offset);
  return read_file(handle, data, size, &place, error);
}

std::size_t write_at(Handle handle, std::uint64_t offset, std::string_view bytes, Error& error) {
  OVERLAPPED place = position(offset);
  return write_file(handle, bytes, &place, error);
}

// Windows can only set the room of a whole file, and cuts off what lies beyond it.
void reserve(Handle /*handle*/, std::uint64_t /*offset*/, std::uint64_t /*size*/) {}

Error set_note(Handle /*handle*/, std::string_view /*note*/) {
  return std::make_error_code(std::errc::not_supported);
}

std::string note_of(Handle /*handle*/, Error& error) {
  error = std::make_error_code(std::errc::not_supported);
  return "";
}

Error truncate(Handle handle, std::uint64_t size) {
  FILE_END_OF_FILE_INFO end{};
  end.EndOfFile.QuadPart = static_cast<LONGLONG>(size);
  return error_of(
      ::SetFileInformationByHandle(native(handle), FileEndOfFileInfo, &end, sizeof(end)));
}

Handle create_scratch(const std::string& path, Error& error) {
  return create_file(path, GENERIC_READ | GENERIC_WRITE, CREATE_NEW,
                     FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE, error);
}

Handle create_draft(const std::string& path, const std::string& target, Error& error) {
  std::vector<char> permissions = permissions_of(native(target));
  SECURITY_ATTRIBUTES security{sizeof(security), permissions.empty() ? nullptr : permissions.data(),
                               FALSE};
  const Handle handle = create_file(path, GENERIC_READ | GENERIC_WRITE | DELETE, CREATE_NEW,
                                    FILE_ATTRIBUTE_NORMAL, error, &security);
  // A server may refuse writes to a file that is to be deleted, or refuse to spare it after all.
  if (handle != no_handle && !starts_with(final_path(handle), long_share)) {
    // Where the disk refuses, the draft is still removed on every end but a kill.
    static_cast<void>(delete_on_close(handle, true));
  }
  return handle;
}

Handle create_nameless(const std::string& /*folder*/, const std::string& /*target*/) {
  return no_handle;
}

Error link(Handle /*nameless*/, const std::string& /*path*/) {
  return make_error_code(std::errc::not_supported);
}

Error settle(Handle draft) {
  const bool remote = starts_with(final_path(draft), long_share);
  return remote ? error_of(::FlushFileBuffers(native(draft))) : Error();
}

Error keep(Handle draft) {
  const Error error = delete_on_close(draft, false);
  // A disk that cannot take the mark back has not taken it either, unless it says so.
  FILE_STANDARD_INFO state{};
  const bool spared = error &&
                      ::GetFileInformationByHandleEx(native(draft), FileStandardInfo, &state,
                                                     sizeof(state)) != FALSE &&
                      state.DeletePending == FALSE;
  return spared ? Error() : error;
}

Error replace(const std::string& from, const std::string& to) {
  const std::wstring source = native(from);
  const std::wstring target = native(to);
  // A virus scanner or an indexer holds a new file for a moment. The waits add up to a second.
  constexpr DWORD longest_wait = 512;
  for (DWORD wait = 1;; wait *= 2) {
    if (::MoveFileExW(source.c_str(), target.c_str(), MOVEFILE_REPLACE_EXISTING) != FALSE) {
      return {};
    }
    const DWORD code = ::GetLastError();
    if (code != ERROR_ACCESS_DENIED && code != ERROR_SHARING_VIOLATION) {
      return error_for(code);
    }
    if (wait > longest_wait) {
      // Windows says "access denied" for a target that is open, where this names the cause.
      return error_for(write_protection(to) ? code : ERROR_SHARING_VIOLATION);
    }
    ::Sleep(wait);
  }
}

void remove(const std::string& path) { ::DeleteFileW(native(path).c_str()); }

Facts facts_of(const std::string& path) {
  const std::wstring name = native(path);
  if (starts_with(name, device)) {
    return {Kind::device};
  }
  const Probe probe(name);
  Error ignored;
  return probe.handle() == no_handle ? Facts{} : facts_of(probe.handle(), ignored);
}

Facts facts_of(Handle handle, Error& error) {
  const DWORD type = ::GetFileType(native(handle));
  if (type == FILE_TYPE_PIPE || type == FILE_TYPE_CHAR) {
    return {type == FILE_TYPE_PIPE ? Kind::pipe : Kind::device};
  }
  BY_HANDLE_FILE_INFORMATION about{};
  if (::GetFileInformationByHandle(native(handle), &about) == FALSE) {
    error = last_error();
    return {};
  }
  const FILETIME& written = about.ftLastWriteTime;
  return {(about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? Kind::folder : Kind::file,
          std::uint64_t{about.nFileSizeHigh} << 32U | about.nFileSizeLow,
          identity_of(handle, about),
          std::uint64_t{written.dwHighDateTime} << 32U | written.dwLowDateTime};
}

bool is_link(const std::string& path) { return has_attributes(path, FILE_ATTRIBUTE_REPARSE_POINT); }

Error write_protection(const std::string& path) {
  // The attribute is how Perforce marks a file that is not checked out.
  if (has_attributes(path, FILE_ATTRIBUTE_READONLY)) {
    return make_error_code(std::errc::permission_denied);
  }
  Error error;
  const Handle handle = create_file(path, FILE_WRITE_DATA, OPEN_EXISTING, 0, error);
  if (handle != no_handle) {
    close(handle);
  }
  // One who has it open now may well be done by the time it is replaced.
  return error == std::errc::permission_denied ? error : Error();
}

std::string real_path(const std::string& path, Error& error) {
  const std::wstring full = native(path, error);
  for (std::size_t end = full.size(); end > long_drive.size() && end != std::wstring::npos;
       end = full.rfind(L'\\', end - 1)) {
    // Without its backslash, the root of a drive would be the disk itself.
    const std::wstring start = full.substr(0, full[end - 1] == L':' ? end + 1 : end);
    if (const Probe probe(start); probe.handle() != no_handle) {
      std::wstring real = final_path(probe.handle());
      if (real.empty()) {
        break;
      }
      if (real.back() == L'\\' && end < full.size()) {
        real.pop_back();
      }
      return plain(real + full.substr(end));
    }
  }
  return plain(full);
}

std::string absolute_path(const std::string& path) { return plain(native(path)); }

std::string follow_links(const std::string& path, Error& error) {
  return is_link(path) ? real_path(path, error) : plain(native(path, error));
}

std::vector<std::string> names_in(const std::string& folder, Error& error) {
  std::wstring pattern = native(folder, error);
  if (pattern.empty()) {
    return {};
  }
  pattern += pattern.back() == L'\\' ? L"*" : L"\\*";
  WIN32_FIND_DATAW entry{};
  HANDLE first = ::FindFirstFileW(pattern.c_str(), &entry);
  if (reinterpret_cast<Handle>(first) == no_handle) {
    // The root of an empty drive has not even the dots.
    error = ::GetLastError() == ERROR_FILE_NOT_FOUND ? error : last_error();
    return {};
  }
  const std::unique_ptr<void, decltype(&::FindClose)> search(first, ::FindClose);
  // Such as the recycle bin, which Explorer hides even where it shows hidden files.
  constexpr DWORD windows_own = FILE_ATTRIBUTE_HIDDEN | FILE_ATTRIBUTE_SYSTEM;
  std::vector<std::string> names;
  do {
    std::string name = to_utf8(entry.cFileName);
    if (name != "." && name != ".." && (entry.dwFileAttributes & windows_own) != windows_own) {
      names.push_back(std::move(name));
    }
  } while (::FindNextFileW(search.get(), &entry) != FALSE);
  error = ::GetLastError() == ERROR_NO_MORE_FILES ? error : last_error();
  return names;
}

Error make_folder(const std::string& path) {
  Error error;
  const std::wstring name = native(path, error);
  return error ? error : error_of(::CreateDirectoryW(name.c_str(), nullptr));
}

std::string temporary_folder() {
  return to_utf8(text_from([](wchar_t* to, DWORD size) { return ::GetTempPathW(size, to); }));
}

std::string folded(const std::string& path) {
  std::wstring wide = to_wide(path);
  const auto size = static_cast<int>(wide.size());
  ::LCMapStringW(LOCALE_INVARIANT, LCMAP_UPPERCASE, wide.data(), size, wide.data(), size);
  return to_utf8(wide);
}

std::uint64_t process_number() { return ::GetCurrentProcessId(); }

SignalMask block_signals() { return {}; }

void restore_signals(const SignalMask& /*mask*/) {}

// A closed stream needs no stand-in here, since no file can take its place.
void set_up_program(void (*clean_up)()) {
  clean_up_program = clean_up;
  ::SetConsoleCtrlHandler(stop_cleanly, TRUE);
}

}  // namespace unmatrix::io::system

#endif
