-- LuaRocks writes, reads and checks rockspecs, and matches their dependencies against versions.
local job = require("job")
local cfg = require("luarocks.core.cfg")
assert(cfg.init({lua_version = "5.1", lua_bindir = "/usr/bin", lua_interpreter = "lua5.1"}))
require("luarocks.fs").init()
require("luarocks.path").use_tree("/rocks")
local persist, rockspecs = require("luarocks.persist"), require("luarocks.rockspecs")
local vers = require("luarocks.core.vers")

local function version()
  return ("%d.%d.%d%s"):format(job.random(4), job.random(12), job.random(9), job.random(9) == 1 and "rc1" or "")
end

local bytes, matches, versions = 0, 0, {}
for i = 1, 40 do versions[i] = version() .. "-1" end
for id = 1, 11000 do
  local spec = {
    package = "rock" .. id, version = version() .. "-1", dependencies = {"lua >= 5.1"},
    source = {url = "file:///rocks/rock" .. id .. ".tar.gz"},
    description = {summary = job.words(6), detailed = job.words(20) .. "\n" .. job.words(9), license = "MIT"},
    build = {type = "builtin", modules = {}},
  }
  for i = 2, job.random(6) do
    spec.dependencies[i] = ("rock%d >= %s, < %s"):format(job.random(99), version(), version())
  end
  for i = 1, job.random(12) do spec.build.modules["rock" .. id .. ".part" .. i] = "src/part" .. i .. ".lua" end
  local text = persist.save_from_table_to_string(spec)
  local loaded = {}
  setfenv(assert(loadstring(text)), loaded)()
  local rockspec = assert(rockspecs.from_persisted_table("/rock.rockspec", loaded, {}))
  for _, wanted in ipairs(rockspec.dependencies) do
    for _, offered in ipairs(versions) do
      if vers.match_constraints(vers.parse_version(offered), wanted.constraints) then matches = matches + 1 end
    end
  end
  bytes = bytes + #text
end
print(bytes, matches)
