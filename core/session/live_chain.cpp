#include "core/session/live_chain.h"

namespace ecgait {

SessionPlan LiveChain::completed(SessionPlan plan) const {
    plan.settings = m_pipeline.settings();
    plan.source = source().info();
    if (m_input.simulator) {
        plan.setTreadmill = std::bind_front(&SimulatedBelt::setSpeed, m_input.simulator);
    }
    return plan;
}

} // namespace ecgait
