-- LDoc's own command writes the manual of several copies of Penlight.
local job, lfs = require("job"), require("lfs")
local corpus, work = lfs.currentdir(), os.tmpname()
os.remove(work)
assert(lfs.mkdir(work) and lfs.mkdir(work .. "/source"))
for copy = 1, 9 do
  for _, name in ipairs(job.files("usr/share/lua/5.1/pl", ".lua")) do
    local module = name:match("(%w+)%.lua$")
    local file = assert(io.open(("%s/source/%s%d.lua"):format(work, module, copy), "w"))
    file:write((job.read(name):gsub("(@%a*mod%a*%s+)pl%.", "%1pl" .. copy .. ".")))
    file:close()
  end
end
assert(lfs.chdir(work))
io.stderr = {write = function() end} -- It warns of references between the copies.
arg = {[0] = "ldoc", "--testing", "-q", "source"}
dofile(corpus .. "/usr/bin/ldoc")
local pages, bytes = job.files(work .. "/doc", ".html"), 0
for _, page in ipairs(pages) do bytes = bytes + #job.read(page) end
os.execute("rm -r '" .. work .. "'")
print(#pages, bytes)
