// liblsl's C interface. Debian has no liblsl, so it is loaded when it is first used.
#pragma once

#include <cstdint>

namespace ecgait::lsl {

/// Throws `Error`, with where to get the library, if it is missing.
[[nodiscard]] void* symbolNamed(const char* name);

template <typename Result, typename... Arguments> struct Function {
    const char* name;

    Result operator()(Arguments... arguments) const {
        return reinterpret_cast<Result (*)(Arguments...)>(symbolNamed(name))(arguments...);
    }
};

using Handle = void*;
using Text = const char*;
using Count = unsigned long; // NOLINT(google-runtime-int): as the library has it
constexpr int floatFormat = 1;
constexpr int textFormat = 3;
constexpr int lostError = -2;

constexpr Function<int> libraryVersion{"lsl_library_version"};
constexpr Function<double> localClock{"lsl_local_clock"};
constexpr Function<void, char*> destroyString{"lsl_destroy_string"};

constexpr Function<Handle, Text, Text, int, double, int, Text> createInfo{"lsl_create_streaminfo"};
constexpr Function<void, Handle> destroyInfo{"lsl_destroy_streaminfo"};
constexpr Function<Text, Handle> getName{"lsl_get_name"};
constexpr Function<Text, Handle> getType{"lsl_get_type"};
constexpr Function<Text, Handle> getHost{"lsl_get_hostname"};
constexpr Function<int, Handle> getChannelCount{"lsl_get_channel_count"};
constexpr Function<int, Handle> getFormat{"lsl_get_channel_format"};
constexpr Function<double, Handle> getRate{"lsl_get_nominal_srate"};
constexpr Function<double, Handle> getCreatedAt{"lsl_get_created_at"};
constexpr Function<Handle, Handle> getDescription{"lsl_get_desc"};

constexpr Function<Handle, Handle, Text> child{"lsl_child"};
constexpr Function<Handle, Handle> nextSibling{"lsl_next_sibling"};
constexpr Function<Text, Handle, Text> childValue{"lsl_child_value_n"};
constexpr Function<Handle, Handle, Text> appendChild{"lsl_append_child"};
constexpr Function<Handle, Handle, Text, Text> appendChildValue{"lsl_append_child_value"};

constexpr Function<Handle, double> createResolver{"lsl_create_continuous_resolver"};
constexpr Function<void, Handle> destroyResolver{"lsl_destroy_continuous_resolver"};
constexpr Function<int, Handle, Handle*, std::uint32_t> resolverResults{"lsl_resolver_results"};

constexpr Function<Handle, Handle, int, int> createOutlet{"lsl_create_outlet"};
constexpr Function<void, Handle> destroyOutlet{"lsl_destroy_outlet"};
constexpr Function<int, Handle> haveConsumers{"lsl_have_consumers"};
constexpr Function<int, Handle, const float*, Count, const double*> pushChunk{"lsl_push_chunk_ftn"};
constexpr Function<int, Handle, const Text*, double> pushText{"lsl_push_sample_strt"};

constexpr Function<Handle, Handle, int, int, int> createInlet{"lsl_create_inlet"};
constexpr Function<void, Handle> destroyInlet{"lsl_destroy_inlet"};
constexpr Function<Handle, Handle, double, int*> getFullInfo{"lsl_get_fullinfo"};
constexpr Function<void, Handle, double, int*> openStream{"lsl_open_stream"};
constexpr Function<double, Handle, double, int*> timeCorrection{"lsl_time_correction"};
constexpr Function<double, Handle, float*, int, double, int*> pullSample{"lsl_pull_sample_f"};
constexpr Function<double, Handle, char**, int, double, int*> pullText{"lsl_pull_sample_str"};

} // namespace ecgait::lsl
