#include "core/files/session/database.h"

#include "core/signal/text.h"

#include <fmt/core.h>
#include <sqlite3.h>

namespace ecgait {
namespace {

[[noreturn]] void failIn(sqlite3* database) {
    const int code = sqlite3_extended_errcode(database);
    const int systemError = sqlite3_system_errno(database);
    if (code == SQLITE_READONLY_DBMOVED) {
        throw Error("the file is gone: it was moved or deleted, or its disk was removed");
    }
    if (code == SQLITE_NOMEM || code == SQLITE_IOERR_NOMEM) {
        throw std::bad_alloc(); // not an `Error`, which a reader would take for damage
    }
    if (code == SQLITE_FULL) {
        throw Error("the disk is full");
    }
    if ((code & 0xFF) == SQLITE_BUSY) {
        throw Error("another program keeps the file locked");
    }
    const bool isSystem = ((code & 0xFF) == SQLITE_IOERR || (code & 0xFF) == SQLITE_CANTOPEN) && systemError != 0;
    throw Error(isSystem ? lowered(std::generic_category().message(systemError)) : printable(sqlite3_errmsg(database)));
}

std::string uriOf(const std::filesystem::path& path) {
    const std::string whole = absolute(path).string();
    std::string uri = "file://";
    for (const char c : whole) {
        uri += c == '%' || c == '?' || c == '#' ? fmt::format("%{:02X}", int{c}) : std::string(1, c);
    }
    return uri;
}

} // namespace

Statement::Statement(sqlite3* database, const char* sql) : m_statement(nullptr, sqlite3_finalize) {
    sqlite3_stmt* statement = nullptr;
    if (sqlite3_prepare_v2(database, sql, -1, &statement, nullptr) != SQLITE_OK) {
        failIn(database);
    }
    m_statement.reset(statement);
}

bool Statement::nextRow() {
    const int result = sqlite3_step(m_statement.get());
    if (result != SQLITE_ROW && sqlite3_reset(m_statement.get()) != SQLITE_OK) {
        failIn(sqlite3_db_handle(m_statement.get()));
    }
    return result == SQLITE_ROW;
}

std::optional<double> Statement::number(int column) const {
    const int type = sqlite3_column_type(m_statement.get(), column);
    if (type != SQLITE_INTEGER && type != SQLITE_FLOAT) {
        return toNumber(bytes(column));
    }
    const double value = sqlite3_column_double(m_statement.get(), column);
    return std::abs(value) < 1e15 ? std::optional(value) : std::nullopt;
}

std::string_view Statement::bytes(int column) const {
    const auto* data = static_cast<const char*>(sqlite3_column_blob(m_statement.get(), column));
    return {data, static_cast<std::size_t>(sqlite3_column_bytes(m_statement.get(), column))};
}

std::string Statement::text(int column) const { return toUtf8(bytes(column)); }

void Statement::reset() { sqlite3_reset(m_statement.get()); }

void Statement::bind(int place, std::optional<double> value) {
    static_cast<void>(value ? sqlite3_bind_double(m_statement.get(), place, *value)
                            : sqlite3_bind_null(m_statement.get(), place));
}

void Statement::bind(int place, std::string_view text) {
    sqlite3_bind_text64(m_statement.get(), place, text.empty() ? "" : text.data(), text.size(), nullptr, SQLITE_UTF8);
}

void Statement::bind(int place, std::span<const std::byte> blob) {
    sqlite3_bind_blob64(m_statement.get(), place, blob.data(), blob.size(), nullptr);
}

Database::Database(const std::filesystem::path& path, Access access) : m_handle(nullptr, sqlite3_close_v2) {
    constexpr int patienceMs = 5000;
    sqlite3* handle = nullptr;
    const std::string uri = uriOf(path) + (access == Access::Salvage ? "?immutable=1" : "");
    const int result = sqlite3_open_v2(
        uri.c_str(), &handle,
        SQLITE_OPEN_URI | (access == Access::Write ? SQLITE_OPEN_READWRITE : SQLITE_OPEN_READONLY), nullptr);
    m_handle.reset(handle);
    if (result != SQLITE_OK) {
        failIn(handle);
    }
    sqlite3_busy_timeout(handle, patienceMs);
    // A file from elsewhere must not bring queries of its own.
    sqlite3_db_config(handle, SQLITE_DBCONFIG_ENABLE_VIEW, 0, nullptr);
    sqlite3_db_config(handle, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, nullptr);
    sqlite3_db_config(handle, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
    if (access == Access::Salvage) {
        execute("PRAGMA writable_schema = ON"); // passes over a header that promises more pages than there are
    }
}

void Database::execute(const char* sql) {
    if (sqlite3_exec(m_handle.get(), sql, nullptr, nullptr, nullptr) != SQLITE_OK) {
        failIn(m_handle.get());
    }
}

void Database::rollBack() noexcept { sqlite3_exec(m_handle.get(), "ROLLBACK", nullptr, nullptr, nullptr); }

void Database::copyTo(Database& other) {
    sqlite3_backup* backup = sqlite3_backup_init(other.m_handle.get(), "main", m_handle.get(), "main");
    const int result = backup != nullptr ? sqlite3_backup_step(backup, -1) : SQLITE_ERROR;
    if (sqlite3_backup_finish(backup) != SQLITE_OK || result != SQLITE_DONE) {
        failIn(other.m_handle.get());
    }
}

} // namespace ecgait
