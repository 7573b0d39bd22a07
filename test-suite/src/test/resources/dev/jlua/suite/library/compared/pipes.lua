-- A pipe stays open for as long as any process holds its other end, not just the shell.
local show = require "show"
-- The background jobs wait for a file, so that they certainly outlive their shells.
local function after(name) return "until [ -f " .. name .. " ]; do sleep 0.02; done; " end
local function release(name) io.open(name, "w"):close() end
local function awaitShell(name)
  os.execute(after(name) .. "while grep -qs '^State:.[^Z]' /proc/$(cat " .. name .. ")/status; do sleep 0.02; done; sleep 0.1")
end

local reader = io.popen("(" .. after("go1") .. "echo late) & echo early; echo $$ > shell1")
awaitShell("shell1")
release("go1")
show(reader:read("*a"), reader:close())

local writer = io.popen("exec 3<&0; (cat <&3 > received; : > done2) & echo $$ > shell2", "w")
awaitShell("shell2")
show(writer:write("data"), writer:flush(), writer:close())
os.execute(after("done2"))
show(io.open("received"):read("*a"))

-- Neither closing a pipe nor running a command waits for a background job.
show(io.popen("(" .. after("go3") .. ": > done3) &"):close())
show(os.execute("(" .. after("go3") .. "echo from the job; : > done4) & sleep 0.1"))
io.flush()
release("go3")
os.execute(after("done3") .. after("done4") .. "sleep 0.3")

-- A child can open its pipe again by name, and its shell is our own child.
writer = io.popen("sleep 0.1; cat /dev/stdin > again", "w")
show(writer:write("by name"), writer:close(), io.open("again"):read("*a"))
show(io.popen("echo $PPID"):read("*n") == io.open("/proc/self/stat"):read("*n"))
show(#io.popen("head -c 1000000 /dev/zero"):read("*a"))
show(os.execute(": " .. ("\195\169"):rep(60000)), #io.popen("echo " .. ("\255"):rep(100000)):read("*a"))
