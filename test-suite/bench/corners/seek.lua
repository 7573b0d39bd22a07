-- Small reads from all over a file.
local function run()
  local file, total = assert(io.tmpfile()), 0
  for i = 1, 1e5 do file:write(("%015d\n"):format(i)) end
  for i = 1, 1e5 do
    file:seek("set", i * 7919 % 1e5 * 16)
    total = total + tonumber(file:read(15))
  end
  file:close()
  return total
end

if ... then return run end
print(run())
