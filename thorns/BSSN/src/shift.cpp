#include "conformal_factor.hpp"
#include "terms.hpp"

namespace BSSN {

namespace {

// For a tensor density of weight −⅔. dbeta(i, k) is ∂_i β^k.
template <class T> Sym<T> stretching(const Sym<T>& tensor, const Mat<T>& dbeta, const T& divergence) {
  return sym([&](auto i, auto j) {
    return sum([&](auto k) { return tensor(i, k) * dbeta(j, k) + tensor(j, k) * dbeta(i, k); }) -
           (2.0 / 3) * divergence * tensor(i, j);
  });
}

// γ̃^jk ∂_j ∂_k β^i + ⅓ γ̃^ij ∂_j ∂_k β^k − Γ̃^j ∂_j β^i + ⅔ Γ̃^i ∂_k β^k. ddbeta(k)(i, j) is ∂_i ∂_j β^k.
template <class T>
Vec<T> connection_shift_terms(const Sym<T>& gt_up, const Vec<T>& Gamma, const Mat<T>& dbeta, const T& divergence,
                              const Vec<Sym<T>>& ddbeta) {
  const Vec<T> grad_divergence = dot(gt_up, vec([&](auto j) { return sum([&](auto k) { return ddbeta(k)(j, k); }); }));
  return vec([&](auto i) {
    return contract(gt_up, ddbeta(i)) + (1.0 / 3) * grad_divergence(i) -
           sum([&](auto j) { return Gamma(j) * dbeta(j, i); }) + (2.0 / 3) * divergence * Gamma(i);
  });
}

}  // namespace

void add_shift_terms(const Rates& in) {
  const bool is_W = in.params.conformal_factor == "W";
  with_stencil(in, [&](const auto d) {
    in.patch.for_interior([&](const Point& p) {
      in.patch.prefetch();
      const Mat<Batch> dbeta = d.gradient(in.shift, p);
      const Batch divergence = sum([&](auto k) { return dbeta(k, k); });
      const Sym<Batch> gt = load(in.gt, p);
      if (in.Gammax) {
        const Sym<Batch> gt_up = inverse(gt);
        const Vec<Batch> Gamma = connection_of_metric(gt_up, d.gradient(in.gt, p));
        const auto ddbeta = vec([&](auto k) { return d.hessian(in.shift[k], p); });
        in.add_rate(in.Gamma, p, connection_shift_terms(gt_up, Gamma, dbeta, divergence, ddbeta));
      }
      in.add_rate(in.gt, p, stretching(gt, dbeta, divergence));
      in.add_rate(in.At, p, stretching(load(in.At, p), dbeta, divergence));

      // Advection only sees the evolved part of φ.
      const Batch static_part = in.inverse_psi4 ? dot(load(in.shift, p), load(in.confac_1derivs, p)) : Batch(0.0);
      in.add_rate(
          in.cf, p,
          (is_W ? WVariable::slope(in, p) : PhiVariable::slope(in, p)) * ((1.0 / 6) * divergence + static_part));
    });
  });
}

}  // namespace BSSN
