#include "ProbeHelper/bindings.hpp"

double ProbeHelper::scale(const Parameters& params, double value) { return params.factor * value; }

void ProbeHelper::send(const Send& in) { in.relay = in.context.iteration(); }
