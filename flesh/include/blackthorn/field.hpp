// A local routine's views of grid functions. READS and WRITES decide which one it gets. A whole group is a
// std::array of views. A view is empty (false) if its group is optional and nothing writes it.
#pragma once

#include <blackthorn/context.hpp>
#include <blackthorn/patch.hpp>

namespace blackthorn {

// READS
class Field {
 public:
  explicit Field(const double* data = nullptr) : data_(data) {}
  explicit operator bool() const { return data_ != nullptr; }
  // For libraries with loops of their own: the value at p is data()[p.offset].
  const double* data() const { return data_; }

  Batch operator()(const Point& p) const { return Batch::load_unaligned(data_ + p.offset); }
  double operator()(const ScalarPoint& p) const { return data_[p.offset]; }

 private:
  const double* data_;
};

// WRITES
class OutputField {
 public:
  explicit OutputField(double* data = nullptr) : data_(data) {}

  void store(const Point& p, const Batch& value) const { store_first(data_ + p.offset, value, p.count); }
  void store(const ScalarPoint& p, double value) const { data_[p.offset] = value; }

  // For an accumulated group, which the flesh zeroes before its writers run.
  template <class T> void add(const PointOf<T>& p, const std::type_identity_t<T>& value) const {
    store(p, Field(data_)(p) + value);
  }

 private:
  double* data_;
};

// READS and WRITES
struct MutableField : Field, OutputField {
  explicit MutableField(double* data = nullptr) : Field(data), OutputField(data) {}
};

// WRITES in a staged group. It reads as the stage's input; StageArguments::advance writes the output.
class EvolvedField : public Field {
 public:
  EvolvedField() = default;
  EvolvedField(const double* input, const double* base, double* output) : Field(input), base_(base), output_(output) {}

  // The stage's result so far, for boundary conditions that copy or extrapolate it.
  MutableField output() const { return MutableField(output_); }

 private:
  friend struct StageArguments;
  const double* base_ = nullptr;
  double* output_ = nullptr;
};

// What every local routine receives, before its parameters and variables.
struct LocalArguments {
  const Context& context;
  const Patch& patch;
};

// The same in a staged group, with the time integrator's update.
struct StageArguments : LocalArguments {
  double step;

  // Hands over ∂_t of a variable. Call it once at each point.
  template <class T>
  void advance(const EvolvedField& field, const PointOf<T>& p, const std::type_identity_t<T>& rate) const {
    field.output().store(p, Field(field.base_)(p) + step * rate);
  }
  // Adds a further term to ∂_t of a variable, after advance.
  template <class T>
  void add_rate(const EvolvedField& field, const PointOf<T>& p, const std::type_identity_t<T>& rate) const {
    field.output().add(p, step * rate);
  }

  // For a whole group: rates[n] belongs to its n-th variable.
  template <std::size_t N>
  void advance(const std::array<EvolvedField, N>& group, const auto& p, const auto& rates) const {
#pragma GCC unroll 16
    for (std::size_t n = 0; n < N; ++n) advance(group[n], p, rates[n]);
  }
  template <std::size_t N>
  void add_rate(const std::array<EvolvedField, N>& group, const auto& p, const auto& rates) const {
#pragma GCC unroll 16
    for (std::size_t n = 0; n < N; ++n) add_rate(group[n], p, rates[n]);
  }
};

// WRITES of an integer grid scalar in a local routine. The flesh sums the additions over patches and ranks.
class Counter {
 public:
  explicit Counter(Int* pending = nullptr) : pending_(pending) {}
  void add(Int amount) const {
    if (amount != 0) __atomic_fetch_add(pending_, amount, __ATOMIC_RELAXED);
  }

 private:
  Int* pending_;
};

}  // namespace blackthorn
