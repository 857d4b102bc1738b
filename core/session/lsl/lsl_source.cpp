#include "core/session/lsl/lsl_source.h"

#include "core/session/lsl/library.h"
#include "core/session/lsl/stamp_placer.h"
#include "core/session/lsl/streams.h"
#include "core/signal/text.h"
#include "core/sources/belts/signal_check.h"

#include <fmt/format.h>

#include <map>
#include <mutex>
#include <set>
#include <thread>

namespace ecgait {
namespace {

/// The accelerometer on the same computer whose name starts most like the ECG's, and no more like another ECG's.
std::optional<LslStream> accelerometerFor(const LslStream& ecg, std::vector<LslStream> streams,
                                          const std::set<std::string>& otherEcgs) {
    const auto likeness = [](const LslStream& first, const LslStream& second) {
        return std::ranges::mismatch(first.name, second.name).in1 - first.name.begin();
    };
    std::erase_if(streams, [&](const LslStream& each) { return each.host != ecg.host; });
    std::vector<LslStream> own;
    std::ranges::copy_if(streams, std::back_inserter(own), [&](const LslStream& each) {
        return each.isAccelerometer() && std::ranges::none_of(otherEcgs, [&](const std::string& other) {
                   return likeness(each, {.name = other}) >= likeness(each, ecg);
               });
    });
    std::ranges::stable_sort(own, std::greater(), [&](const LslStream& each) { return likeness(each, ecg); });
    const bool isTied = own.size() > 1 && own[0].name != own[1].name && likeness(own[0], ecg) == likeness(own[1], ecg);
    return own.empty() || isTied ? std::nullopt : std::optional(own[0]);
}

/// One signal, from its inlet to even blocks.
struct LslFeed {
    std::optional<LslInlet> inlet;
    std::vector<std::size_t> channels;
    std::optional<double> factor; ///< an accelerometer without a unit gets it from gravity
    std::optional<StampPlacer> placer;
    double heardAt = 0.0;

    Signal pull() {
        constexpr double longestSilence = 10.0;
        const double now = lsl::localClock();
        for (const LslInlet::Sample& sample : inlet ? inlet->pull(false) : std::vector<LslInlet::Sample>()) {
            std::vector<float> values;
            for (const std::size_t channel : channels) {
                const float value = sample.values.at(channel);
                values.push_back(std::abs(value) < limits::largestValue ? value : NAN);
            }
            placer->add(sample.time, values);
            heardAt = now;
        }
        if (inlet && (inlet->isLost() || now - heardAt > longestSilence)) {
            inlet.reset();
            placer->flush();
        }
        return placer ? scaled(placer->take()) : Signal();
    }
    Signal scaled(Signal blocks) {
        for (SampleBlock& block : blocks) {
            factor = factor ? factor : gPer(unitOfGravity(magnitudeOf(block).values).value_or(""));
            std::ranges::for_each(block.values,
                                  [this](float& value) { value = static_cast<float>(value * factor.value_or(1.0)); });
        }
        return factor ? blocks : Signal();
    }
};

class LslSource : public Source {
public:
    LslSource(std::string name, ReadOptions options)
        : m_name(std::move(name)), m_options(std::move(options)),
          m_info{.name = "LSL stream " + printable(m_name), .hasAcceleration = false, .beltKind = "lsl"},
          m_status{"looking for the stream"} {}

    [[nodiscard]] SourceInfo info() const override {
        const std::scoped_lock lock(m_mutex);
        return m_info;
    }
    [[nodiscard]] SourceStatus status() const override {
        const std::scoped_lock lock(m_mutex);
        return m_status;
    }
    void start(SourceListener& listener) override {
        m_thread = std::jthread([this, &listener](const std::stop_token& stop) {
            try {
                run(listener, stop);
            } catch (const std::exception& error) {
                const std::scoped_lock lock(m_mutex);
                m_status = {error.what(), true};
            }
            listener.onEnd();
        });
    }
    void stop() override { m_thread = {}; }

private:
    void run(SourceListener& listener, const std::stop_token& stop) {
        constexpr double longestSearch = 15.0;
        const LslSearch search;
        const double began = lsl::localClock();
        for (double searchedAt = 0.0; !stop.stop_requested();
             std::this_thread::sleep_for(std::chrono::milliseconds(20))) {
            if (const double now = lsl::localClock(); now - searchedAt > 0.25) {
                searchedAt = now;
                connect(search);
            }
            if (!m_stream && searchedAt - began > longestSearch) {
                throw Error("there is no such stream; \"ecgait-cli scan --lsl\" lists those on the network");
            }
            deliver(listener);
        }
        for (LslFeed* feed : {&m_ecg, &m_acceleration}) {
            if (feed->placer) {
                feed->placer->flush();
            }
        }
        deliver(listener);
    }

    /// A rival answers while ours goes on. A sender's restart does not pass, nor does a stream that the search recalls.
    void noteOthers(const std::vector<LslStream>& streams) {
        for (const LslStream& each : streams) {
            if (!m_stream || each.host != m_stream->host || each.isText || each.isAccelerometer()) {
                continue;
            }
            if (each.name != m_name && each.saysEcg()) {
                m_otherEcgs.insert(each.name);
            } else if (each.name == m_name && each.type == m_stream->type && m_ecg.inlet &&
                       m_ecg.heardAt > m_foundAt.emplace(each.createdAt, lsl::localClock()).first->second + 1.0 &&
                       m_seen.insert(each.createdAt).second && LslInlet::open(each)) {
                m_rivals.insert(each.createdAt);
                m_notes.emplace_back("another stream on that computer has this name, and may be another person's");
            }
        }
    }

    void connect(const LslSearch& search) {
        if (const std::optional<LslStream> stream =
                m_ecg.inlet ? std::nullopt : search.named(m_name, m_stream ? m_stream->host : "");
            stream && !m_rivals.contains(stream->createdAt)) {
            if (stream->isText) {
                throw Error("this stream holds text; --lsl-markers takes such a one");
            }
            if (m_ecg.inlet = LslInlet::open(*stream); m_ecg.inlet) {
                takeEcg(*stream, m_ecg.inlet->channels());
            }
        }
        std::vector<LslStream> streams = search.found();
        noteOthers(streams);
        std::erase_if(streams, [this](const LslStream& each) {
            return !m_accelerometer.empty() && each.name != m_accelerometer;
        });
        if (const std::optional<LslStream> stream = m_stream && !m_acceleration.inlet && m_rivals.empty()
                                                        ? accelerometerFor(*m_stream, streams, m_otherEcgs)
                                                        : std::nullopt) {
            if (m_acceleration.inlet = LslInlet::open(*stream); m_acceleration.inlet) {
                takeAcceleration(*stream, m_acceleration.inlet->channels());
            }
        }
    }

    void takeEcg(const LslStream& stream, const std::vector<ChannelInfo>& channels) {
        std::vector<std::string> notes;
        const std::optional<std::size_t> channel =
            channels.size() == 1 ? 0 : chooseChannels(channels, m_options, notes).ecg;
        if (!channel) {
            throw noEcgAmong(channels);
        }
        const EcgScale scale = ecgScale(m_options.ecgUnit.value_or(channels[*channel].unit), notes);
        if (m_stream && (std::abs(stream.rate - m_stream->rate) > 0.05 * stream.rate || m_ecg.factor != scale.factor)) {
            throw Error("the stream has come back with another rate or unit");
        }
        if (!m_stream) {
            m_ecg.placer.emplace(SampleBlock{Stream::Ecg, scale.unit, {}, m_options.rate.value_or(Hertz(stream.rate))});
            m_notes = notes;
        }
        m_stream = stream;
        m_seen.insert(stream.createdAt);
        m_ecg.channels = {*channel};
        m_ecg.factor = scale.factor;
        m_ecg.heardAt = lsl::localClock();
    }

    void takeAcceleration(const LslStream& stream, const std::vector<ChannelInfo>& channels) {
        const auto axes = labelledAcceleration(channels).value_or(std::array<std::size_t, 3>{0, 1, 2});
        m_accelerometer = stream.name;
        m_acceleration.channels.assign(axes.begin(), axes.end());
        m_acceleration.factor = gPer(m_options.accelerationUnit.value_or(channels[axes[0]].unit));
        m_acceleration.heardAt = lsl::localClock();
        if (!m_acceleration.placer) {
            m_acceleration.placer.emplace(SampleBlock{Stream::Acceleration, Unit::G, {}, Hertz(stream.rate)});
        }
    }

    void deliver(SourceListener& listener) {
        Signal blocks = m_ecg.pull();
        if (!blocks.empty()) {
            checkRate(blocks[0].rate);
            m_origin = m_origin.value_or(blocks[0].start);
            m_latest = blocks.back().slice(0, 1);
        }
        if (m_origin) {
            std::ranges::move(m_acceleration.pull(), std::back_inserter(blocks));
        }
        // A stream that is stamped by another clock would land far from the ECG.
        std::erase_if(blocks, [this](const SampleBlock& each) {
            return each.stream != Stream::Ecg && each.start > m_latest.start + std::chrono::hours(1);
        });
        for (SampleBlock& block : blocks) {
            block.start -= m_origin.value_or(Seconds{});
            block = block.slice(block.indexAt(Seconds{}), block.size());
        }
        std::erase_if(blocks, [](const SampleBlock& each) { return each.values.empty(); });
        describe(blocks);
        std::ranges::for_each(blocks, [&listener](const SampleBlock& each) { listener.onBlock(each); });
    }

    void describe(const Signal& blocks) {
        std::ranges::for_each(blocks, [this](const SampleBlock& each) { m_check.push(each); });
        std::vector<std::string> warnings = m_check.warnings();
        warnings.insert(warnings.end(), m_notes.begin(), m_notes.end());
        if (const std::optional<Hertz> rate = m_ecg.placer ? m_ecg.placer->refutingRate() : std::nullopt) {
            warnings.push_back(
                fmt::format("the stamps give about {:.2g} times the stream's stated rate", *rate / m_latest.rate));
        }
        const bool isSilent = !m_ecg.inlet || lsl::localClock() - m_ecg.heardAt > 2.0;
        const std::scoped_lock lock(m_mutex);
        m_info.hasAcceleration =
            m_info.hasAcceleration || std::ranges::count(blocks, Stream::Acceleration, &SampleBlock::stream) > 0;
        m_info.simulated = m_info.simulated || (m_ecg.inlet && m_ecg.inlet->isSimulated());
        m_info.name = "LSL stream " + printable(m_name) + (m_accelerometer.empty() ? "" : ", with " + m_accelerometer);
        if (m_origin) {
            m_info.lslOrigin = m_origin;
            m_status = {.problem = isSilent ? "the stream has dropped out; looking for it" : "",
                        .rate = m_latest.rate,
                        .warnings = warnings};
        }
    }

    std::string m_name;
    ReadOptions m_options;
    std::optional<LslStream> m_stream; // from here to the mutex, all is the thread's own
    std::string m_accelerometer;
    std::set<std::string> m_otherEcgs;
    std::map<double, double> m_foundAt; // these three by the streams' times of making
    std::set<double> m_seen;
    std::set<double> m_rivals;
    LslFeed m_ecg;
    LslFeed m_acceleration;
    std::optional<Seconds> m_origin;
    SampleBlock m_latest;
    SignalCheck m_check;
    std::vector<std::string> m_notes;

    mutable std::mutex m_mutex;
    SourceInfo m_info;
    SourceStatus m_status;
    std::jthread m_thread;
};

} // namespace

std::unique_ptr<Source> lslSource(std::string name, ReadOptions options) {
    return std::make_unique<LslSource>(std::move(name), std::move(options));
}

} // namespace ecgait
