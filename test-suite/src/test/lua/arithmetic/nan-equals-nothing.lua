local zero = 0
local nan = zero / zero
print(nan == nan, nan ~= nan, rawequal(nan, nan), type(nan), type(-nan))
print(nan < 1, nan <= 1, nan > 1, nan >= 1, not (nan < 1), not (nan >= nan))
if not (nan <= 1) then print("not at most") end
