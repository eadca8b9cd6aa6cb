#include "geoflow/formats/output_file.h"

#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>

#include "tests/support/scratch.h"

namespace geoflow::test {
namespace {

namespace fs = std::filesystem;
using Names = std::set<std::string>;

TEST(OutputFile, TheOldFileStaysUntilCommit) {
  const Scratch scratch;
  const std::string path = scratch.write("out", "old");
  OutputFile(path).write("abandoned");
  OutputFile file(path);
  file.reserve(100);
  file.write("new");
  EXPECT_EQ(scratch.read("out"), "old");
  file.commit();
  EXPECT_EQ(scratch.read("out"), "new");
  EXPECT_EQ(scratch.names(), Names{"out"});
}

TEST(OutputFile, AKillWhileWritingLeavesNoPartOfTheNewFile) {
  const Scratch scratch;
  const auto die_while_writing = [](const std::string& path) {
    OutputFile file(path);
    file.write("half");
    std::raise(SIGKILL);
  };
  EXPECT_EXIT(die_while_writing(scratch.write("out", "old")), testing::KilledBySignal(SIGKILL), "");
  EXPECT_EXIT(die_while_writing(scratch.path("new")), testing::KilledBySignal(SIGKILL), "");
  EXPECT_EQ(scratch.read("out"), "old");
  EXPECT_FALSE(scratch.names().contains("new"));
}

TEST(OutputFile, SymbolicLinksAreWrittenThrough) {
  const Scratch scratch;
  fs::create_directory(scratch.path("folder"));
  fs::create_symlink("folder/second", scratch.path("first"));
  fs::create_symlink("../target", scratch.path("folder/second"));
  for (const char* text : {"while dangling", "once it exists"}) {
    write_file(scratch.path("first"), text);
    EXPECT_EQ(scratch.read("target"), text);
    EXPECT_TRUE(fs::is_symlink(scratch.path("first")));
  }
}

TEST(OutputFile, ANewModeFollowsTheUmaskAndAnOldOneIsKept) {
  const Scratch scratch;
  const mode_t before = umask(027);
  write_file(scratch.path("out"), "a");
  EXPECT_EQ(fs::status(scratch.path("out")).permissions(), fs::perms(0640));
  umask(0);
  write_file(scratch.path("out"), "b");
  EXPECT_EQ(fs::status(scratch.path("out")).permissions(), fs::perms(0640));
  umask(before);
}

TEST(OutputFile, ANamedPipeIsWrittenDirectly) {
  const Scratch scratch;
  const std::string path = scratch.path("pipe");
  ASSERT_EQ(mkfifo(path.c_str(), 0600), 0);
  OutputFile file(path);  // Must not wait for the reader.
  const int reader = open(path.c_str(), O_RDONLY | O_NONBLOCK);
  file.write("abc");
  file.commit();
  char text[4] = {};
  EXPECT_EQ(read(reader, text, 3), 3);
  EXPECT_STREQ(text, "abc");
  close(reader);
}

TEST(OutputFile, TheLongestNameCanBeReplaced) {
  const Scratch scratch;
  const std::string name(255, 'n');
  write_file(scratch.write(name, "old"), "new");
  EXPECT_EQ(scratch.read(name), "new");
}

TEST(OutputFile, ABadPlaceIsRefusedAtOnce) {
  const Scratch scratch;
  const auto is_refused = [&](const std::string& name, const std::string& cause) {
    return refuses([&] { OutputFile file(scratch.path(name)); }, {scratch.path(name), cause});
  };
  scratch.write("file", "");
  fs::create_symlink("loop", scratch.path("loop"));
  EXPECT_TRUE(is_refused(".", "not a folder"));
  EXPECT_TRUE(is_refused("missing/out", "create its folder"));
  EXPECT_TRUE(is_refused("file/out", "not a directory"));
  EXPECT_TRUE(is_refused("loop", "symbolic links"));
  EXPECT_TRUE(is_refused(std::string(256, 'n'), "too long"));
}

}  // namespace
}  // namespace geoflow::test
