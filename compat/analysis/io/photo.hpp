#pragma once

#include "analysis/io/photo/photo.hpp"
#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<CameraSettings>
    : MemberList<&CameraSettings::make, &CameraSettings::model, &CameraSettings::serial_number,
                 &CameraSettings::exposure, &CameraSettings::iso, &CameraSettings::f_number,
                 &CameraSettings::focal_length_mm, &CameraSettings::taken_at, &CameraSettings::stabilisation,
                 &CameraSettings::autofocus, &CameraSettings::automatic_white_balance> {};

template <>
struct ReleasedMembers<Photo>
    : MemberList<&Photo::file, &Photo::format, &Photo::full_size, &Photo::binning, &Photo::settings, &Photo::channels,
                 &Photo::clipped, &Photo::white_balance, &Photo::baseline_gain, &Photo::preview> {};

template <>
struct ReleasedMembers<PhotoOptions> : MemberList<&PhotoOptions::working_side> {};

}  // namespace screenproof
