#pragma once

#include "core/signal/error.h"

#include <filesystem>
#include <memory>
#include <optional>
#include <span>

struct sqlite3;
struct sqlite3_stmt;

namespace ecgait {

/// Values reach SQLite only as bound parameters, so users' text is never SQL.
class Statement {
public:
    Statement(sqlite3* database, const char* sql);

    template <typename... Values> void bindAll(const Values&... values) {
        int place = 0;
        (bind(++place, values), ...);
    }
    template <typename... Values> void run(const Values&... values) {
        bindAll(values...);
        while (nextRow()) {
        }
    }
    /// After the last row, the statement is ready to run again.
    bool nextRow();
    /// Ends the query early, and with it its lock on the file.
    void reset();

    [[nodiscard]] std::optional<double> number(int column) const;
    /// Text or a blob. Valid until the next row.
    [[nodiscard]] std::string_view bytes(int column) const;
    [[nodiscard]] std::string text(int column) const;

private:
    void bind(int place, std::optional<double> value);
    void bind(int place, std::string_view text);
    void bind(int place, std::span<const std::byte> blob);

    std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> m_statement;
};

/// An SQLite file that exists. Its errors name the cause in plain words; the caller adds the file's name.
class Database {
public:
    enum class Access : std::uint8_t {
        Read,
        Write,
        Salvage, ///< read, with no regard to locks or a journal
    };

    Database(const std::filesystem::path& path, Access access);

    void execute(const char* sql);
    [[nodiscard]] Statement prepare(const char* sql) { return {m_handle.get(), sql}; }
    /// All of `work` is stored, or none.
    template <typename Work> void transact(Work work) {
        execute("BEGIN IMMEDIATE");
        try {
            work();
            execute("COMMIT");
        } catch (...) {
            rollBack();
            throw;
        }
    }
    void copyTo(Database& other);

private:
    void rollBack() noexcept;

    std::unique_ptr<sqlite3, int (*)(sqlite3*)> m_handle;
};

} // namespace ecgait
