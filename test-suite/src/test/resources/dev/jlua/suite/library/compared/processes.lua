-- Shell commands.
local show = require "show"
local function output(command) local pipe = io.popen(command) return pipe:read("*a"), pipe:close() end

show(os.execute(), os.execute("true"), os.execute("exit 3"), os.execute("exit 255"), os.execute("no-such-command 2>/dev/null"))
show(output("echo one; echo two; exit 1"))
show(output("no-such-command 2>&1"))
show(output("printf %s 'caf\195\169 \255 -\\n $HOME' \"\n\"\n"))
show(output("echo $GREETING"), os.getenv("GREETING"), os.getenv("NO_SUCH_VARIABLE"))
local pipe = io.popen("tr a-z A-Z > shouted", "w")
show(pipe:write("quiet ", 1, "\n"), pipe:read())
show(pipe:seek())
show(pipe:close(), io.open("shouted"):read("*a"))
show(io.popen("true", "rw"))
show(io.popen("true"):write("x"))
for line in io.popen("echo a; echo b"):lines() do show(line) end
local endless = io.popen("yes 2>/dev/null")
show(endless:read(), endless:close())
-- A child's output overtakes ours, unless ours is flushed.
io.write("buffered\n")
os.execute("echo child")
io.flush()
os.execute("echo after the flush")
