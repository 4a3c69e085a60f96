#include "Transport.hpp"

#include "Derivatives/bindings.hpp"
#include "Workspace.hpp"

namespace Derivatives {

namespace {

class TabulatedTransport final : public Transport {
 public:
  void add(const blackthorn::StageArguments& in, std::span<const blackthorn::EvolvedField> fields,
           const Shift& shift) const override {
    Workspace d(in);
    const Flow flow = d.flow(shift);
    if (!flow) return;
    for (const blackthorn::EvolvedField& f : fields) {
      const auto terms = d.transport(f, flow);
      d.for_interior([&](const TablePoint& p) { in.add_rate(f, p, terms(p)); });
    }
  }
};

}  // namespace

void provide_transport(const ProvideTransport& in) {
  in.context.provide<Transport>(std::make_shared<TabulatedTransport>());
}

}  // namespace Derivatives
