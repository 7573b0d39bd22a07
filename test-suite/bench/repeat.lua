-- Runs a real job several times in one process:  lua repeat.lua JOB.lua ROUNDS REPORT
-- The libraries stay loaded. REPORT gets the seconds of the best round, by the wall clock.
local lfs = require("lfs")
local job, rounds, report = assert(loadfile(arg[1])), tonumber(arg[2]), arg[3]
local folder, stderr, exit, hasExited = lfs.currentdir(), io.stderr, os.exit, false

-- Each Lua's os.clock measures something else.
local function now()
  local date = assert(io.popen("date +%s.%N"))
  local seconds = tonumber(date:read("*l"))
  date:close()
  return seconds
end

-- A command may catch this error and complain of it, which is not shown.
function os.exit()
  hasExited, io.stderr = true, {write = function() end}
  error("the job has ended")
end

local best = math.huge
for _ = 1, rounds do
  -- These modules run a command when they are loaded, or keep what one run has seen.
  for name in pairs(package.loaded) do
    if name == "job" or name == "luacheck.main" or name:find("^ldoc") then package.loaded[name] = nil end
  end
  local start = now()
  local ok, failure = pcall(job)
  assert(lfs.chdir(folder))
  best = math.min(best, now() - start)
  assert(ok or hasExited, failure)
  hasExited, io.stderr = false, stderr
end
local file = assert(io.open(report, "w"))
file:write(best)
file:close()
exit(0)
