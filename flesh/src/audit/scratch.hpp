// Memory for calling local routines on one small patch, apart from the simulation's own.
#pragma once

#include "execution/values.hpp"

namespace blackthorn {

class Scratch {
 public:
  // Each of the fields covers the box and so many points around it, and starts as zero.
  Scratch(const Box& box, int margin, std::size_t fields);

  // To a box of the same shape.
  void move_to(const Box& box);
  const Box& stored() const { return stored_; }
  const Layout& layout() const { return layout_; }
  double* field(std::size_t number) { return first_ + number * length_; }

  // Copies the values in a box of a field to the end of a list.
  void append(std::vector<double>& list, std::size_t number, const Box& box);

 private:
  int margin_;
  Box stored_;
  Layout layout_;
  std::size_t length_;
  std::vector<double> memory_;
  double* first_;
};

// Fills in the slots of scalars and arrays, and calls a local routine. Its counts are dropped. False if it threw.
bool call_on_patch(const Domain& domain, Values& values, const Entry& routine, Context& context, const Patch& patch,
                   std::vector<module::Slot> slots);

}  // namespace blackthorn
