#pragma once
#include "core/training/training.h"

namespace CLI {
class App;
}

namespace ecgait::cli {

struct TrainingOptions {
    TrainingRequest request;
    std::string output;
    bool json = false;
    bool force = false;
};

void addTrainingOptions(CLI::App& command, TrainingOptions& options);
void trainActivity(const TrainingOptions& options, const std::stop_token& stop);

} // namespace ecgait::cli
