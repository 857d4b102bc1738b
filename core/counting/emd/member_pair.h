#pragma once
#include "core/counting/emd/eemd.h"
#include "core/counting/emd/workspace.h"

namespace ecgait {

/// Two members of the ensemble, whose noise is opposite and so cancels.
struct MemberPair {
    const PaddedArray<float>& signal; ///< with mean 0 and standard deviation 1
    const EemdSettings& settings;
    std::span<const SiftGrid> grids;
    std::int64_t firstSample;
    int number;
};

/// Decomposes both members and adds their rests to `workspace.restSums`.
void addMemberPair(const MemberPair& pair, SiftWorkspace& workspace);

} // namespace ecgait
