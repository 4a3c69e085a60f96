// The file operations that the standard library lacks: flushes to disk, locks, and errors that name the file.
#pragma once

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <blackthorn/errors.hpp>
#include <cerrno>
#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>

namespace IOUtil {

[[noreturn]] inline void fail(std::string_view action, const std::filesystem::path& path, int error = errno) {
  throw std::system_error(error, std::generic_category(), "cannot " + std::string(action) + " " + path.string());
}

class File {
 public:
  // `flags` are those of open(2).
  File(std::filesystem::path path, int flags)
      : path_(std::move(path)), descriptor_(::open(path_.c_str(), flags | O_CLOEXEC, 0666)) {
    if (descriptor_ < 0) fail((flags & O_ACCMODE) == O_RDONLY ? "read" : "write", path_);
  }
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File() { ::close(descriptor_); }

  int descriptor() const { return descriptor_; }
  off_t size() const { return ::lseek(descriptor_, 0, SEEK_END); }

  std::string read() const { return read(0, size()); }
  // Fewer bytes, if the file ends sooner.
  std::string read(off_t start, off_t bytes) const {
    std::string text(bytes, '\0');
    for (std::size_t done = 0; done < text.size();) {
      const ssize_t count = ::pread(descriptor_, &text[done], text.size() - done, start + static_cast<off_t>(done));
      if (count < 0 && errno != EINTR) fail("read", path_);
      if (count == 0) text.resize(done);
      if (count > 0) done += count;
    }
    return text;
  }

  void append(std::string_view text) const { replace_end(size(), text); }
  // Puts the text in place of everything from `start` on.
  void replace_end(off_t start, std::string_view text) const {
    while (!text.empty()) {
      const ssize_t count = ::pwrite(descriptor_, text.data(), text.size(), start);
      if (count < 0 && errno == EINTR) continue;
      if (count < 0) fail("write", path_);
      text.remove_prefix(count);
      start += count;
    }
    if (size() > start && ::ftruncate(descriptor_, start) != 0) fail("write", path_);
  }

  void sync() const {
    // Some file systems cannot flush a folder.
    if (::fsync(descriptor_) != 0 && errno != EINVAL) fail("write", path_);
  }

 private:
  std::filesystem::path path_;
  int descriptor_;
};

// False too if a folder on the way cannot be searched.
inline bool is_present(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::exists(std::filesystem::symlink_status(path, ignored));
}

inline void make_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) fail("make the folder", folder, error.value());
}

inline void remove_file(const std::filesystem::path& file) {
  if (::unlink(file.c_str()) != 0 && errno != ENOENT) fail("remove", file);
}

// Flushes a file, or a folder's list of names.
inline void sync_to_disk(const std::filesystem::path& path) { File(path, O_RDONLY).sync(); }

inline void sync_if_present(const std::filesystem::path& path) {
  try {
    sync_to_disk(path);
  } catch (const std::system_error& error) {
    if (error.code() != std::errc::no_such_file_or_directory) throw;
  }
}

// Where a file is written before it gets its name.
inline std::filesystem::path draft_of(std::filesystem::path file) { return file += ".tmp"; }

inline void rename_file(const std::filesystem::path& from, const std::filesystem::path& to) {
  if (::rename(from.c_str(), to.c_str()) != 0) fail("write", to);
}

// A name beside a file that is free, and that no reader takes for output.
inline std::filesystem::path name_out_of_the_way(const std::filesystem::path& file) {
  for (int number = 1;; ++number)
    if (const std::string name = file.string() + ".changed-" + std::to_string(number); !is_present(name)) return name;
}

// Gives a file such a name, and returns that.
inline std::filesystem::path move_out_of_the_way(const std::filesystem::path& file) {
  std::filesystem::path name = name_out_of_the_way(file);
  rename_file(file, name);
  return name;
}

// A kill at any moment leaves either the old text or the new. With `flush`, so does a power cut.
inline void replace_file(const std::filesystem::path& file, std::string_view text, bool flush) {
  try {
    const File draft(draft_of(file), O_WRONLY | O_CREAT | O_TRUNC);
    draft.append(text);
    if (flush) draft.sync();
  } catch (const std::system_error& error) {
    ::unlink(draft_of(file).c_str());
    fail("write", file, error.code().value());
  }
  rename_file(draft_of(file), file);
}

// Why a folder could not be made or written to, or nothing.
inline std::string obstacle_to_writing(const std::filesystem::path& folder) {
  std::filesystem::path nearest = std::filesystem::absolute(folder);
  while (!is_present(nearest)) nearest = nearest.parent_path();
  std::error_code ignored;
  if (!std::filesystem::is_directory(nearest, ignored)) return nearest.string() + " is not a folder";
  if (::access(nearest.c_str(), W_OK | X_OK) != 0) return nearest.string() + " is not writable";
  return {};
}

// The kernel holds the lock for a process, so it ends with the process. The file itself means nothing.
class Lock {
 public:
  explicit Lock(const std::filesystem::path& file) : file_(file, O_RDWR | O_CREAT) {
    struct flock request = whole_file();
    is_enforced_ = ::fcntl(file_.descriptor(), F_OFD_SETLK, &request) == 0;
    if (!is_enforced_ && (errno == EAGAIN || errno == EACCES)) throw blackthorn::InputError(in_use(file));
  }
  // False on a file system without locks.
  bool is_enforced() const { return is_enforced_; }

  // False once the file has been removed, renamed or replaced.
  bool is_at(const std::filesystem::path& file) const {
    struct stat locked {
    }, named{};
    return ::fstat(file_.descriptor(), &locked) == 0 && ::stat(file.c_str(), &named) == 0 &&
           locked.st_dev == named.st_dev && locked.st_ino == named.st_ino;
  }

  // Asks without taking the lock or writing.
  static bool is_held(const std::filesystem::path& file) {
    if (::access(file.c_str(), R_OK) != 0) return false;
    struct flock request = whole_file();
    return ::fcntl(File(file, O_RDONLY).descriptor(), F_OFD_GETLK, &request) == 0 && request.l_type != F_UNLCK;
  }
  static std::string in_use(const std::filesystem::path& file) {
    return "the folder " + file.parent_path().string() + " is in use by another run";
  }

 private:
  static struct flock whole_file() {
    struct flock request {};
    request.l_type = F_WRLCK;
    return request;
  }

  File file_;
  bool is_enforced_;
};

}  // namespace IOUtil
