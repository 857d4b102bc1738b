#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

namespace ecgait {

/// A trained network as docs/dev/training.md describes its file: lists of names, and named, shaped tensors. Whatever
/// does not fit throws `Error`.
class TensorFile {
public:
    static constexpr std::size_t anySize = 0;
    struct Tensor {
        std::vector<std::size_t> shape;
        std::vector<float> values;
    };

    explicit TensorFile(std::string_view text);

    [[nodiscard]] const std::string& kind() const { return m_kind; }
    [[nodiscard]] bool has(const std::string& name) const { return m_tensors.contains(name); }
    [[nodiscard]] const Tensor& tensor(const std::string& name, const std::vector<std::size_t>& shape) const;
    /// Where each of the features in a list is among those that this release makes.
    [[nodiscard]] std::vector<std::size_t> placesOf(const std::string& list, std::span<const std::string> known) const;

private:
    std::string m_kind;
    std::map<std::string, std::vector<std::string>> m_lists;
    std::map<std::string, Tensor> m_tensors;
};

/// A fully connected layer.
struct Dense {
    /// From NAME.weight, with a row for each output, and NAME.bias if there is one.
    Dense(const TensorFile& file, const std::string& name, std::size_t inputs,
          std::size_t outputs = TensorFile::anySize);

    [[nodiscard]] std::size_t width() const { return bias.size(); }
    [[nodiscard]] std::vector<float> operator()(std::span<const float> inputs) const;

    std::vector<float> weights; ///< those of each input in turn
    std::vector<float> bias;
};

[[nodiscard]] std::vector<float> rectified(std::vector<float> values);
[[nodiscard]] std::vector<float> picked(std::span<const float> values, std::span<const std::size_t> places);

} // namespace ecgait
