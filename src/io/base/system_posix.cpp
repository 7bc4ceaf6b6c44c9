// The system layer on Linux, macOS and their like.
#include "io/base/system.hpp"

#if !defined(_WIN32)

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>

#if defined(__GLIBC__)
#include <malloc.h>
#endif
#if defined(__linux__)
#include <sys/xattr.h>
#endif

namespace unmatrix::io::system {
namespace {

// macOS refuses to move more than INT_MAX bytes at once.
constexpr std::size_t most_at_once = std::size_t{1} << 30U;

int descriptor_of(Handle handle) { return static_cast<int>(handle); }

Error last_error() { return {errno, std::generic_category()}; }

Error error_of(int result) { return result == 0 ? Error() : last_error(); }

/// In a host that has closed a standard stream, a file may get its number, and then the host's
/// messages. So it is moved above them.
Handle opened(int descriptor, Error& error) {
  if (descriptor < 0) {
    error = last_error();
    return no_handle;
  }
  const int moved =
      descriptor > STDERR_FILENO ? -1 : ::fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  if (moved < 0) {
    return descriptor;
  }
  ::close(descriptor);
  return moved;
}

template <class Call>
std::size_t bytes_moved(std::size_t size, Error& error, const Call& call) {
  while (true) {
    const ssize_t moved = call(std::min(size, most_at_once));
    if (moved >= 0) {
      return static_cast<std::size_t>(moved);
    }
    if (errno != EINTR) {
      error = last_error();
      return 0;
    }
  }
}

Handle with_permissions_of(const std::string& target, Handle handle) {
  struct stat status {};
  if (handle != no_handle && ::stat(target.c_str(), &status) == 0) {
    ::fchmod(descriptor_of(handle), status.st_mode & 0777U);
  }
  return handle;
}

Facts facts_in(const struct stat& status) {
  Kind kind = Kind::device;
  if (S_ISREG(status.st_mode)) {
    kind = Kind::file;
  } else if (S_ISDIR(status.st_mode)) {
    kind = Kind::folder;
  } else if (S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode)) {
    kind = Kind::pipe;
  }
#if defined(__APPLE__)
  const timespec& modified = status.st_mtimespec;
#else
  const timespec& modified = status.st_mtim;
#endif
  constexpr std::uint64_t nanoseconds = 1'000'000'000;
  return {kind,
          static_cast<std::uint64_t>(status.st_size),
          {static_cast<std::uint64_t>(status.st_dev), static_cast<std::uint64_t>(status.st_ino)},
          static_cast<std::uint64_t>(modified.tv_sec) * nanoseconds +
              static_cast<std::uint64_t>(modified.tv_nsec)};
}

void (*clean_up_program)() = nullptr;

/// Ends the program by the same signal, so that a shell sees why it stopped.
void stop_cleanly(int signal_number) {
  clean_up_program();
  std::signal(signal_number, SIG_DFL);
  std::raise(signal_number);
}

/// A file that took the number of a closed stream would get all that is meant for the stream. Each
/// stand-in takes the lowest free number. Reading and writing data still fail, and messages vanish.
void fill_closed_streams() {
  const auto fill = [](int stream, const char* path, int mode) {
    if (::fcntl(stream, F_GETFD) < 0) {
      ::open(path, mode);
    }
  };
  fill(STDIN_FILENO, "/dev/null", O_WRONLY);
  // A folder cannot be opened for writing through /dev/fd/1 either.
  fill(STDOUT_FILENO, "/", O_RDONLY);
  fill(STDERR_FILENO, "/dev/null", O_WRONLY);
}

}  // namespace

Handle handle_of(Stream stream) {
  constexpr std::array descriptors{STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO};
  return descriptors[static_cast<std::size_t>(stream)];
}

Handle duplicate(Handle handle, Error& error) {
  return opened(::fcntl(descriptor_of(handle), F_DUPFD_CLOEXEC, 0), error);
}

Handle open_to_read(const std::string& path, Error& error) {
  return opened(::open(path.c_str(), O_RDONLY | O_CLOEXEC), error);
}

Handle open_to_write(const std::string& path, Error& error) {
  return opened(::open(path.c_str(), O_WRONLY | O_CLOEXEC), error);
}

void close(Handle handle) { ::close(descriptor_of(handle)); }

bool is_readable(Handle handle) {
  return (::fcntl(descriptor_of(handle), F_GETFL) & O_ACCMODE) != O_WRONLY;
}

bool is_terminal(Handle handle) { return ::isatty(descriptor_of(handle)) != 0; }

std::size_t read(Handle handle, char* data, std::size_t size, Error& error) {
  return bytes_moved(size, error,
                     [&](std::size_t some) { return ::read(descriptor_of(handle), data, some); });
}

std::size_t write(Handle handle, std::string_view bytes, Error& error) {
  return bytes_moved(bytes.size(), error, [&](std::size_t some) {
    return ::write(descriptor_of(handle), bytes.data(), some);
  });
}

std::size_t read_at(Handle handle, std::uint64_t offset, char* data, std::size_t size,
                    Error& error) {
  return bytes_moved(size, error, [&](std::size_t some) {
    return ::pread(descriptor_of(handle), data, some, static_cast<off_t>(offset));
  });
}

std::size_t write_at(Handle handle, std::uint64_t offset, std::string_view bytes, Error& error) {
  return bytes_moved(bytes.size(), error, [&](std::size_t some) {
    return ::pwrite(descriptor_of(handle), bytes.data(), some, static_cast<off_t>(offset));
  });
}

void reserve([[maybe_unused]] Handle handle, [[maybe_unused]] std::uint64_t offset,
             [[maybe_unused]] std::uint64_t size) {
#if defined(__linux__)
  // A failure shows again, with its cause, when the bytes are written.
  ::fallocate(descriptor_of(handle), FALLOC_FL_KEEP_SIZE, static_cast<off_t>(offset),
              static_cast<off_t>(size));
#endif
}

#if defined(__linux__)
constexpr const char* note_name = "user.unmatrix";

Error set_note(Handle handle, std::string_view note) {
  return error_of(::fsetxattr(descriptor_of(handle), note_name, note.data(), note.size(), 0));
}

std::string note_of(Handle handle, Error& error) {
  std::array<char, 64> room{};
  const ssize_t size = ::fgetxattr(descriptor_of(handle), note_name, room.data(), room.size());
  if (size < 0 && errno == ENOTSUP) {
    error = last_error();
  }
  return {room.data(), size < 0 ? 0 : static_cast<std::size_t>(size)};
}
#else
Error set_note(Handle /*handle*/, std::string_view /*note*/) {
  return std::make_error_code(std::errc::not_supported);
}

std::string note_of(Handle /*handle*/, Error& error) {
  error = std::make_error_code(std::errc::not_supported);
  return "";
}
#endif

Error truncate(Handle handle, std::uint64_t size) {
  return error_of(::ftruncate(descriptor_of(handle), static_cast<off_t>(size)));
}

Handle create_scratch(const std::string& path, Error& error) {
  const Handle handle =
      opened(::open(path.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600), error);
  if (handle != no_handle) {
    remove(path);
  }
  return handle;
}

Handle create_draft(const std::string& path, const std::string& target, Error& error) {
  return with_permissions_of(
      target, opened(::open(path.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666), error));
}

Handle create_nameless([[maybe_unused]] const std::string& folder,
                       [[maybe_unused]] const std::string& target) {
#if defined(O_TMPFILE)
  static const bool linkable = ::access("/proc/self/fd", X_OK) == 0;
  if (Error ignored; linkable) {
    return with_permissions_of(
        target, opened(::open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666), ignored));
  }
#endif
  return no_handle;
}

Error link(Handle nameless, const std::string& path) {
  std::array<char, 32> own{};
  std::snprintf(own.data(), own.size(), "/proc/self/fd/%d", descriptor_of(nameless));
  return error_of(::linkat(AT_FDCWD, own.data(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW));
}

// Network file systems report a full disk only when a descriptor is closed.
Error settle(Handle draft) { return error_of(::close(::dup(descriptor_of(draft)))); }

Error keep(Handle /*draft*/) { return {}; }

Error replace(const std::string& from, const std::string& to) {
  return error_of(std::rename(from.c_str(), to.c_str()));
}

void remove(const std::string& path) { ::unlink(path.c_str()); }

Facts facts_of(const std::string& path) {
  struct stat status {};
  return ::stat(path.c_str(), &status) == 0 ? facts_in(status) : Facts{};
}

Facts facts_of(Handle handle, Error& error) {
  struct stat status {};
  if (::fstat(descriptor_of(handle), &status) != 0) {
    error = last_error();
    return {};
  }
  return facts_in(status);
}

bool is_link(const std::string& path) {
  struct stat status {};
  return ::lstat(path.c_str(), &status) == 0 && S_ISLNK(status.st_mode);
}

Error write_protection(const std::string& path) { return error_of(::access(path.c_str(), W_OK)); }

std::string real_path(const std::string& path, Error& error) {
  Error own;
  std::filesystem::path real = std::filesystem::absolute(path, own);
  real = own ? real : std::filesystem::weakly_canonical(real, own);
  error = own ? own : error;
  return real.string();
}

std::string absolute_path(const std::string& path) {
  Error error;
  const std::filesystem::path absolute = std::filesystem::absolute(path, error);
  return error ? path : absolute.lexically_normal().string();
}

std::string follow_links(const std::string& path, Error& error) {
  constexpr int most_links = 40;
  std::string end = path;
  std::string text(PATH_MAX, '\0');
  for (int step = 0; step < most_links; ++step) {
    const ssize_t length = ::readlink(end.c_str(), text.data(), text.size());
    if (length <= 0) {
      return end;
    }
    end.erase(text.front() == '/' ? 0 : end.rfind('/') + 1);
    end.append(text, 0, static_cast<std::size_t>(length));
  }
  error = std::make_error_code(std::errc::too_many_symbolic_link_levels);
  return end;
}

std::vector<std::string> names_in(const std::string& folder, Error& error) {
  std::vector<std::string> names;
  Error own;
  for (std::filesystem::directory_iterator entry(folder, own); !own && entry != end(entry);
       entry.increment(own)) {
    names.push_back(entry->path().filename().string());
  }
  error = own ? own : error;
  return names;
}

Error make_folder(const std::string& path) { return error_of(::mkdir(path.c_str(), 0777)); }

std::string temporary_folder() {
  const char* chosen = std::getenv("TMPDIR");
  return chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
}

std::string folded(const std::string& path) { return path; }

std::uint64_t process_number() { return static_cast<std::uint64_t>(::getpid()); }

SignalMask block_signals() {
  static_assert(sizeof(sigset_t) <= sizeof(SignalMask));
  sigset_t all;
  sigset_t before{};
  sigfillset(&all);
  ::pthread_sigmask(SIG_BLOCK, &all, &before);
  SignalMask mask{};
  std::memcpy(mask.data(), &before, sizeof(before));
  return mask;
}

void restore_signals(const SignalMask& mask) {
  sigset_t before;
  std::memcpy(&before, mask.data(), sizeof(before));
  ::pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

void set_up_program(void (*clean_up)()) {
  fill_closed_streams();
  clean_up_program = clean_up;
  for (const int signal_number : {SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM, SIGXCPU}) {
    // A signal that the caller ignores, as nohup does, stays ignored.
    if (std::signal(signal_number, stop_cleanly) == SIG_IGN) {
      std::signal(signal_number, SIG_IGN);
    }
  }
  // A limit on file size is then an error with a message, like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
#if defined(__GLIBC__)
  // Or each file of a folder hands its buffers back to the system, and the next has them cleared
  // page by page, which takes as long as reading a capture.
  mallopt(M_MMAP_THRESHOLD, 8 << 20);
  mallopt(M_TRIM_THRESHOLD, 16 << 20);
#endif
}

}  // namespace unmatrix::io::system

#endif
