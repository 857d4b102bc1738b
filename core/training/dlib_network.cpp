// The only file that sees dlib, whose templates are slow to compile.
#include "core/training/learners.h"

#include "core/signal/error.h"
#include "core/signal/noise.h"

#include <dlib/dnn.h>

#include <random>

namespace ecgait {
namespace {

/// A fixed number of updates keeps the time the same for any number of recordings.
constexpr int updates = 250;
constexpr std::size_t examplesOfEachActivity = 6;
constexpr double firstLearningRate = 0.01;
constexpr float weightDecay = 0.01F;

using Matrix = dlib::matrix<float>;
/// A height of 0 means that of the input.
using Convolution =
    dlib::add_layer<dlib::con_<Network::filterCount, 0, Network::filterWidth, 1, Network::filterStride, 0, 0>,
                    dlib::input<Matrix>>;
using Pooling = dlib::max_pool<1, Network::poolWidth, 1, Network::poolStride, dlib::relu<Convolution>>;
using Net = dlib::loss_multiclass_log<dlib::fc<allActivities.size(), Pooling>>;

/// Each holds its weights, and then its biases.
std::span<float> parametersOf(dlib::tensor& tensor) { return {tensor.host(), tensor.size()}; }
std::span<float> filterParameters(Net& net) {
    return parametersOf(dlib::layer<4>(net).layer_details().get_layer_params());
}
std::span<float> outputParameters(Net& net) {
    return parametersOf(dlib::layer<1>(net).layer_details().get_layer_params());
}

/// dlib's own start depends on `std::rand`.
void seedLayer(std::span<float> parameters, std::size_t neurons, int layer) {
    const NoiseStream noise(1, layer);
    const std::size_t weights = parameters.size() - neurons;
    const double scale = std::sqrt(static_cast<double>(neurons) / static_cast<double>(weights));
    for (std::size_t i = 0; i < parameters.size(); ++i) {
        parameters[i] = i < weights ? static_cast<float>(scale * noise.at(static_cast<std::int64_t>(i))) : 0.0F;
    }
}

Network numbersOf(Net& net, const PerActivity<std::vector<Matrix>>& seen) {
    Network network;
    const std::span<const float> filters = filterParameters(net);
    const std::size_t size = filters.size() / Network::filterCount - 1;
    for (std::size_t i = 0; i < Network::filterCount; ++i) {
        const std::span<const float> weights = filters.subspan(i * size, size);
        network.filters.push_back({filters[Network::filterCount * size + i], {weights.begin(), weights.end()}});
    }
    const std::span<const float> outputs = outputParameters(net);
    const std::size_t firstBias = outputs.size() - allActivities.size();
    for (const Activity activity : allActivities) {
        const auto index = static_cast<std::size_t>(activity);
        Network::Neuron neuron{outputs[firstBias + index], {}};
        for (std::size_t i = index; i < firstBias; i += allActivities.size()) {
            neuron.weights.push_back(outputs[i]);
        }
        if (!seen[activity].empty()) {
            network.outputs[activity] = std::move(neuron);
        }
    }
    return network;
}

} // namespace

Network trainNetwork(const std::vector<LabelledWindow>& examples, const std::stop_token& stop) {
    constexpr auto columns = static_cast<long>(Network::columns);
    PerActivity<std::vector<Matrix>> matrices;
    for (const LabelledWindow& example : examples) {
        const long rows = static_cast<long>(example.features.size()) / columns;
        matrices[example.activity].emplace_back(dlib::mat(example.features.data(), rows, columns));
    }
    Net net;
    std::vector<dlib::adam> solvers(Net::num_computational_layers, dlib::adam(weightDecay, 0.9F, 0.999F));
    std::mt19937 random(1);
    for (int update = 0; update < updates; ++update) {
        throwIfStopped(stop);
        std::vector<Matrix> batch;
        std::vector<unsigned long> labels;
        for (const Activity activity : allActivities) {
            for (std::size_t i = 0; i < examplesOfEachActivity && !matrices[activity].empty(); ++i) {
                batch.push_back(matrices[activity][random() % matrices[activity].size()]);
                labels.push_back(static_cast<unsigned long>(activity));
            }
        }
        if (update == 0) {
            net.compute_loss(batch.begin(), batch.end(), labels.begin()); // gives the layers their sizes
            seedLayer(filterParameters(net), Network::filterCount, 0);
            seedLayer(outputParameters(net), allActivities.size(), 1);
        }
        net.compute_parameter_gradients(batch.begin(), batch.end(), labels.begin());
        net.update_parameters(dlib::make_sstack(solvers), firstLearningRate * (updates - update) / updates);
    }
    return numbersOf(net, matrices);
}

} // namespace ecgait
