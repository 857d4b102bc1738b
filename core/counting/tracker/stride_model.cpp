#include "core/counting/tracker/stride_model.h"

#include <bit>

namespace ecgait {

const StrideModel& StrideModel::trained() {
    static constexpr auto model = std::bit_cast<StrideModel>(std::to_array<float>({
#include "resources/stride_model.inc"
    }));
    return model;
}

} // namespace ecgait
