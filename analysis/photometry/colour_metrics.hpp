#pragma once

#include <array>

#include "analysis/core/colour.hpp"

namespace screenproof {

// ITU-R BT.2100 ICtCp with the PQ curve, from XYZ in cd/m2.
Vector3 ictcp_from_xyz(Xyz colour);
// ITU-R BT.2124, between two ICtCp colours. One unit is about a just noticeable difference.
double delta_itp(const Vector3& first, const Vector3& second);
// What a full-range 10-bit PQ code stands for, in cd/m2.
double luminance_of_pq_code(int code);

// Red, green and blue.
using Gamut = std::array<Uv, 3>;
Gamut gamut_of(const Primaries& primaries);

// How much of `target` lies inside `display`, in u'v'.
double coverage_percent(const Gamut& display, const Gamut& target);
// IEC 61747-30-4 clause 6.1.2.4.1: the triangle's part of all visible colours, in u'v'.
double gamut_area_percent(const Gamut& gamut);
double uv_distance(Uv first, Uv second);

}  // namespace screenproof
