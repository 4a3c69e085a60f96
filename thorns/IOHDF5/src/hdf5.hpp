// HDF5's handles and errors in C++, and boxes of points as its dataspaces.
#pragma once

#include <hdf5.h>

#include <blackthorn/grid.hpp>
#include <filesystem>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace IOHDF5 {

// The cause of the last failed call.
std::string hdf5_error();
// Returns a call's result, or throws its error.
hid_t checked(hid_t result);

// Owns an identifier of any kind.
class Handle {
 public:
  explicit Handle(hid_t result) : id_(checked(result)) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
  Handle& operator=(Handle&&) = delete;
  ~Handle() { close(); }

  operator hid_t() const { return id_; }  // NOLINT(google-explicit-constructor): it stands in for the identifier
  herr_t close() { return id_ < 0 ? 0 : H5Idec_ref(std::exchange(id_, H5I_INVALID_HID)); }

 private:
  hid_t id_;
};

// The points of a dataset. Its dimensions are the listed axes in reverse, so that x is fastest.
struct Shape {
  blackthorn::Box box;
  std::vector<int> axes{0, 1, 2};

  std::vector<hsize_t> dimensions() const;
  // The dataset's space, with the points of some disjoint boxes selected.
  Handle file_space(std::span<const blackthorn::Box> parts) const;
  // A packed array of those points, in the dataset's order.
  Handle memory_space(std::span<const blackthorn::Box> parts) const;
};

// Every use of the library starts here.
Handle file_access_list();
Handle fixed_string_type(std::size_t length);

void set_attribute(hid_t owner, const char* name, int value);
void set_attribute(hid_t owner, const char* name, double value);
void set_attribute(hid_t owner, const char* name, const std::string& value);
void set_attribute(hid_t owner, const char* name, const std::vector<int>& values);
void set_attribute(hid_t owner, const char* name, const std::vector<double>& values);

// One rank's own view of a file.
class Reader {
 public:
  explicit Reader(const std::filesystem::path& path);

  bool has(const std::string& dataset) const;
  int integer_attribute(const char* name) const;
  std::string text(const char* dataset) const;
  // The values at the points of `part`, packed.
  void read(const std::string& dataset, const Shape& shape, const blackthorn::Box& part,
            std::vector<double>& values) const;

 private:
  Handle file_;
};

}  // namespace IOHDF5
