#pragma once

#include "setcover/family.h"

namespace facilitycover {

/// An approximate solution of set cover's linear relaxation and of its dual. Nothing rests on its accuracy:
/// whoever draws a conclusion from the weights adds them up again.
struct Relaxation {
    std::vector<double> shares;  ///< of each set, such that every element gets about 1 in all
    std::vector<double> weights; ///< of each element, never negative, such that no set holds much over 1
};

/// Takes `steps` steps of the proximal point method from the solution given. A step moves each weight by
/// `pace` times its element's lack of cover, and then lightens the overloaded sets one by one, as in
/// Hildreth's method. A slower pace leaves less overload.
void improve(const Family& sets, Relaxation& relaxation, int steps, double pace, Allowance& allowance);

/// The weight that each set holds.
std::vector<double> loadsOf(const Family& sets, const std::vector<double>& weights);

/// The relative error that a sum of weights is allowed; far more than rounding can make.
constexpr double weightTolerance = 1e-9;

} // namespace facilitycover
