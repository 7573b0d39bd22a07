package dev.jlua.vm.jit.ir;

import static dev.jlua.vm.jit.ir.Form.INDEX;
import static dev.jlua.vm.jit.ir.Form.NONE;
import static dev.jlua.vm.jit.ir.Form.NUMBER;
import static dev.jlua.vm.jit.ir.Form.TEST;
import static dev.jlua.vm.jit.ir.Form.VALUE;
import static dev.jlua.vm.jit.ir.Form.WHOLE;
import static dev.jlua.vm.jit.ir.Form.WORD;
import static dev.jlua.vm.jit.ir.Form.WORDS;
import static dev.jlua.vm.jit.ir.Memory.ANY_LOOKUP;
import static dev.jlua.vm.jit.ir.Memory.EVERYTHING;
import static dev.jlua.vm.jit.ir.Memory.FUNCTIONS;
import static dev.jlua.vm.jit.ir.Memory.ITEMS;
import static dev.jlua.vm.jit.ir.Memory.METATABLES;
import static dev.jlua.vm.jit.ir.Memory.NAMED_FIELD;
import static dev.jlua.vm.jit.ir.Memory.NOTHING;
import static dev.jlua.vm.jit.ir.Memory.PARTS;
import static dev.jlua.vm.jit.ir.Memory.UPVALUES;

/**
 * What a node does. A comment lists its inputs, and {@code #} stands for its {@link Node#number}.
 * An operation that <em>fails</em> has changed nothing, and takes the node's exit.
 */
public enum Op {
  /** Belongs to no block. An input is the check without which it may refer to a dead object. */
  CONSTANT(VALUE, Freedom.MOVABLE, NOTHING),
  PARAMETER(VALUE, Freedom.DROPPABLE, NOTHING),
  /** One input for each way into its block. */
  PHI(VALUE, Freedom.DROPPABLE, NOTHING),
  /** Value, check: the value, for nodes that must stay after the check. */
  CHECKED(VALUE, Freedom.MOVABLE, NOTHING),

  // The Lua stack. A slot counts from the base of the unit's own frame.
  SLOT(VALUE, Freedom.DROPPABLE, NOTHING),
  STORE_SLOT(NONE, Freedom.FIXED, NOTHING),
  /** Writes the word of the frame that has called the node's. */
  STORE_FRAME(NONE, Freedom.FIXED, NOTHING),
  /** Says that other code may have written slot #. */
  CLOBBER(NONE, Freedom.FIXED, NOTHING),
  /** Has what it shows written, for upvalues to find. */
  SHOW_SLOTS(NONE, Freedom.FIXED, UPVALUES),
  /** The same with the frames. */
  SHOW_FRAMES(NONE, Freedom.FIXED, UPVALUES),
  /** First, target, count wanted: moves the values from one slot up to the top. */
  DELIVER(NONE, Freedom.FIXED, NOTHING),
  SET_TOP(NONE, Freedom.FIXED, NOTHING),
  VARARG(VALUE, Freedom.REUSABLE, FUNCTIONS),
  VARARG_COUNT(WHOLE, Freedom.MOVABLE, FUNCTIONS),
  COPY_VARARGS(NONE, Freedom.FIXED, NOTHING),

  // Tests. With an exit, one is a guard; at the end of a block, a branch.
  SAME(TEST, Freedom.MOVABLE, NOTHING),
  RAW_EQUAL(TEST, Freedom.MOVABLE, NOTHING),
  NEEDS_EQ_HANDLER(TEST, Freedom.MOVABLE, ANY_LOOKUP),
  LESS(TEST, Freedom.MOVABLE, NOTHING),
  LESS_EQUAL(TEST, Freedom.MOVABLE, NOTHING),
  /** Index, limit, step. */
  GOES_ON(TEST, Freedom.MOVABLE, NOTHING),
  TRUTHY(TEST, Freedom.MOVABLE, NOTHING),
  /** # is the ordinal of a {@code LuaType}. */
  HAS_TYPE(TEST, Freedom.MOVABLE, NOTHING),
  IS_CLOSURE(TEST, Freedom.MOVABLE, NOTHING),
  IS_NATIVE(TEST, Freedom.MOVABLE, NOTHING),
  IS_LIBRARY_FUNCTION(TEST, Freedom.MOVABLE, NOTHING),
  /** Whether a value is a closure of the function with mark #. */
  IS_FUNCTION(TEST, Freedom.MOVABLE, FUNCTIONS),
  /** Whether a value can become a new table's metatable with no more work than the store. */
  IS_PLAIN_METATABLE(TEST, Freedom.MOVABLE, NOTHING),
  /** Whether what {@link #ENTRY_MARK} has given is #. */
  HAS_MARK(TEST, Freedom.MOVABLE, NOTHING),
  /** Whether the stack has more than # slots between the unit's base and its frame's word. */
  HAS_ROOM(TEST, Freedom.REUSABLE, NOTHING),
  /** Whether the epoch of constant fields is #. */
  IS_EPOCH(TEST, Freedom.MOVABLE, ANY_LOOKUP),
  MAY_NEST(TEST, Freedom.REUSABLE, NOTHING),
  HAS_INSTRUCTIONS(TEST, Freedom.FIXED, NOTHING),

  // Numbers. Arithmetic that has an exit may stay whole, and then fails if it leaves that range.
  TO_NUMBER(NUMBER, Freedom.MOVABLE, NOTHING),
  TO_WHOLE(WHOLE, Freedom.MOVABLE, NOTHING),
  ADD(NUMBER, Freedom.MOVABLE, NOTHING),
  SUBTRACT(NUMBER, Freedom.MOVABLE, NOTHING),
  MULTIPLY(NUMBER, Freedom.MOVABLE, NOTHING),
  DIVIDE(NUMBER, Freedom.MOVABLE, NOTHING),
  MODULO(NUMBER, Freedom.MOVABLE, NOTHING),
  POWER(NUMBER, Freedom.MOVABLE, NOTHING),
  NEGATE(NUMBER, Freedom.MOVABLE, NOTHING),
  /** Start, step: a loop's index before its first pass. */
  STEP_BACK(NUMBER, Freedom.MOVABLE, NOTHING),
  /** Index, step, limit: a loop's next index. */
  ADVANCE(NUMBER, Freedom.MOVABLE, NOTHING),
  FLOOR(NUMBER, Freedom.MOVABLE, NOTHING),
  CEIL(NUMBER, Freedom.MOVABLE, NOTHING),
  ABS(NUMBER, Freedom.MOVABLE, NOTHING),
  SQRT(NUMBER, Freedom.MOVABLE, NOTHING),
  SIN(NUMBER, Freedom.MOVABLE, NOTHING),
  COS(NUMBER, Freedom.MOVABLE, NOTHING),
  EXP(NUMBER, Freedom.MOVABLE, NOTHING),
  LOG(NUMBER, Freedom.MOVABLE, NOTHING),
  MIN(NUMBER, Freedom.MOVABLE, NOTHING),
  MAX(NUMBER, Freedom.MOVABLE, NOTHING),
  BAND(WHOLE, Freedom.MOVABLE, NOTHING),
  BOR(WHOLE, Freedom.MOVABLE, NOTHING),
  BXOR(WHOLE, Freedom.MOVABLE, NOTHING),
  LSHIFT(WHOLE, Freedom.MOVABLE, NOTHING),
  RSHIFT(WHOLE, Freedom.MOVABLE, NOTHING),
  ARSHIFT(WHOLE, Freedom.MOVABLE, NOTHING),
  ROL(WHOLE, Freedom.MOVABLE, NOTHING),
  ROR(WHOLE, Freedom.MOVABLE, NOTHING),
  NOT(VALUE, Freedom.MOVABLE, NOTHING),

  // These give Lookups.FAILED where a metamethod is needed, or fail if they have an exit.
  /** Left, right; # is the opcode. */
  ARITHMETIC(VALUE, Freedom.MOVABLE, NOTHING),
  /** Left, right; # is the event. */
  COMPARE(VALUE, Freedom.MOVABLE, ANY_LOOKUP),
  /** Object, name. */
  LOOKUP(VALUE, Freedom.MOVABLE, Memory.LOOKUP),
  /** The same for a name that the object is likely to inherit. */
  METHOD(VALUE, Freedom.MOVABLE, Memory.LOOKUP),
  /** Metatable, name: the same for a table that lacks the name. */
  INHERITED(VALUE, Freedom.MOVABLE, Memory.LOOKUP),
  /** Object, key; # is 1 if the key is likely to be a number. */
  GET(VALUE, Freedom.MOVABLE, ANY_LOOKUP),

  // These fail unless the table has a value under the key.
  /** Table, name; # is the slot of its node, or -1 if that varies. */
  FIELD(VALUE, Freedom.MOVABLE, PARTS | NAMED_FIELD),
  SET_FIELD(NONE, Freedom.FIXED, NAMED_FIELD),
  /** Table, index within the array; or if # is 1, within a long list. */
  ITEM(VALUE, Freedom.MOVABLE, PARTS | ITEMS),
  /** The same, but either value may be nil. */
  SET_ITEM(NONE, Freedom.FIXED, ITEMS),

  // Their steps, which can be shared.
  /** Table: the segment of its cell. It fails for any other value. */
  CELL(WORDS, Freedom.MOVABLE, NOTHING),
  /** Cell, table: the word # of the cell. */
  PART(WORD, Freedom.MOVABLE, PARTS),
  SEGMENT(WORDS, Freedom.MOVABLE, PARTS),
  /** Segment, part, name: the position of the name's node. */
  NODE(INDEX, Freedom.MOVABLE, PARTS),
  /** Segment, node. */
  LOAD_FIELD(VALUE, Freedom.MOVABLE, PARTS | NAMED_FIELD),
  STORE_FIELD(NONE, Freedom.FIXED, NAMED_FIELD),
  /** Part, index: the position of an item. */
  POSITION(INDEX, Freedom.MOVABLE, PARTS),
  /** Cell, table: the chunks of its long list. */
  CHUNKS(WORDS, Freedom.MOVABLE, PARTS),
  /** Part, chunks, index: the address of an item in either. */
  ITEM_ADDRESS(WORD, Freedom.MOVABLE, PARTS),
  SEGMENT_OF(WORDS, Freedom.MOVABLE, PARTS),
  POSITION_OF(INDEX, Freedom.MOVABLE, PARTS),
  /** Segment, position. */
  LOAD_ITEM(VALUE, Freedom.MOVABLE, PARTS | ITEMS),
  /** Segment, position, value, table, index. */
  STORE_ITEM(NONE, Freedom.FIXED, ITEMS),
  /** Cell, table, value, and for a field its old value: what must follow a store. */
  BARRIER(NONE, Freedom.FIXED, NOTHING),
  /** Cell, table: its second word. */
  META(WORD, Freedom.MOVABLE, PARTS | METATABLES),
  /** Metatable, its cell: that of an empty table with it. */
  META_FOR(WORD, Freedom.MOVABLE, NOTHING),
  /** What strings have in its place. */
  STRING_META(WORD, Freedom.MOVABLE, METATABLES),
  /** Is {@link #NODE}, but gives a negative position if the name is absent. */
  SEEK(INDEX, Freedom.MOVABLE, PARTS),
  /** Segment, what that has given, cell, table, name: the rest of a {@link #LOOKUP}. */
  LOOKUP_AT(VALUE, Freedom.MOVABLE, Memory.LOOKUP),
  /** The same and a value: a {@link #SET_NAMED}. */
  SET_AT(NONE, Freedom.FIXED, EVERYTHING),
  /** Segment, part, table, number: a {@link #GET}, or if # is 1 a {@link #LIST_ITEM}. */
  GET_AT(VALUE, Freedom.MOVABLE, ANY_LOOKUP),
  /**
   * Second word, object, name: the entry of the cache of methods, which the next two must read at
   * once.
   */
  METHOD_ENTRY(INDEX, Freedom.MOVABLE, Memory.LOOKUP),
  ENTRY_FUNCTION(VALUE, Freedom.MOVABLE, Memory.LOOKUP),
  ENTRY_MARK(WORD, Freedom.MOVABLE, Memory.LOOKUP),

  // Any raw store: object, key, value. It gives false if a metamethod is needed, or fails.
  SET(VALUE, Freedom.FIXED, EVERYTHING),
  SET_NAMED(VALUE, Freedom.FIXED, EVERYTHING),
  /** Table, value. */
  APPEND(NONE, Freedom.FIXED, EVERYTHING),

  // Constructors.
  /** Items, entries. */
  NEW_TABLE(VALUE, Freedom.FIXED, EVERYTHING),
  /** Table, key, value, link, second word: fills the node at offset # of a new table's cell. */
  PUT(NONE, Freedom.FIXED, NOTHING),
  /** Table, link. */
  CHAIN(NONE, Freedom.FIXED, NOTHING),
  /** Table, value; # is its position from 0. */
  PUT_ITEM(NONE, Freedom.FIXED, NOTHING),
  /** Stores # items, or with -1 all up to the top, that follow their table on the stack. */
  SET_LIST(NONE, Freedom.FIXED, EVERYTHING),
  /** Items, entries: takes the cell that such a table needs, and leaves it empty. */
  RESERVE(VALUE, Freedom.FIXED, NOTHING),
  /** Cell, table, value: writes the word # of a reserved cell. */
  WRITE(NONE, Freedom.FIXED, NOTHING),
  /** Cell, table, items, entries, metatable, second word: makes a table of the written cell. */
  FINISH(NONE, Freedom.FIXED, NOTHING),

  // More on tables.
  LENGTH(WHOLE, Freedom.MOVABLE, PARTS | ITEMS),
  /** Table, index: what {@code ipairs} finds. */
  LIST_ITEM(VALUE, Freedom.MOVABLE, PARTS | ITEMS),
  /** Table, key: the position of the next entry, or -1. */
  NEXT(WHOLE, Freedom.DROPPABLE, ANY_LOOKUP),
  KEY_AT(VALUE, Freedom.DROPPABLE, ANY_LOOKUP),
  VALUE_AT(VALUE, Freedom.DROPPABLE, ANY_LOOKUP),
  RAW_GET(VALUE, Freedom.MOVABLE, ANY_LOOKUP),
  REMOVE_LAST(VALUE, Freedom.FIXED, EVERYTHING),
  /** The metatable of a table; nil for any other value. */
  METATABLE(VALUE, Freedom.MOVABLE, METATABLES),
  GET_METATABLE(VALUE, Freedom.REUSABLE, ANY_LOOKUP),
  SET_METATABLE(NONE, Freedom.FIXED, EVERYTHING),
  /** Metatable: the Lua function for event #, or nil. */
  HANDLER(VALUE, Freedom.MOVABLE, ANY_LOOKUP),
  /** Left, right: the same for an instruction's operands, if it surely applies. */
  HANDLER_OF(VALUE, Freedom.MOVABLE, ANY_LOOKUP),
  /** Table, key: the same for a store, once the key has been given room. */
  STORE_HANDLER(VALUE, Freedom.FIXED, EVERYTHING),

  // Strings.
  CONCATENATE(VALUE, Freedom.FIXED, EVERYTHING),
  BYTE(WHOLE, Freedom.MOVABLE, NOTHING),
  BYTE_OR_NIL(VALUE, Freedom.MOVABLE, NOTHING),
  SUBSTRING(VALUE, Freedom.FIXED, EVERYTHING),
  /** The function {@code type}, value. */
  TYPE_NAME(VALUE, Freedom.REUSABLE, NOTHING),

  // Functions.
  ENVIRONMENT(VALUE, Freedom.MOVABLE, FUNCTIONS),
  /** Closure: the constants of its function. */
  CONSTANTS(WORDS, Freedom.MOVABLE, NOTHING),
  CONSTANT_AT(VALUE, Freedom.MOVABLE, NOTHING),
  /** Closure: its upvalue object #. */
  UPVALUE(WORD, Freedom.MOVABLE, NOTHING),
  GET_UPVALUE(VALUE, Freedom.MOVABLE, UPVALUES),
  SET_UPVALUE(NONE, Freedom.FIXED, UPVALUES),
  /** The function {@code pairs} or {@code ipairs}: the iterator that it returns. */
  ITERATOR(VALUE, Freedom.REUSABLE, NOTHING),
  /** Parent; # is the instruction's pc. */
  CLOSURE(VALUE, Freedom.FIXED, EVERYTHING),
  /** The same, but it shows the stack only if it must collect. */
  TRY_CLOSURE(VALUE, Freedom.FIXED, NOTHING),
  /** The same, but it only takes the cells. The states in its scope name it. */
  RESERVE_CLOSURE(VALUE, Freedom.FIXED, NOTHING),
  CLOSE(NONE, Freedom.FIXED, NOTHING),

  // Calls and steps.
  /** Function, and the arguments unless they are on the stack. */
  CALL(VALUE, Freedom.FIXED, EVERYTHING),
  CALL_LIBRARY(VALUE, Freedom.FIXED, EVERYTHING),
  /** Counts a value as a callee of the instruction, for inlining. */
  COUNT_CALLEE(NONE, Freedom.FIXED, NOTHING),
  /** Function: puts it in the place of the unit's own, for an inlined tail call. */
  REPLACE_FUNCTION(NONE, Freedom.FIXED, NOTHING),
  /** Has the interpreter run one instruction. */
  INTERPRET(NONE, Freedom.FIXED, EVERYTHING),
  /** Whether the test that was interpreted held. */
  OUTCOME(VALUE, Freedom.FIXED, NOTHING),

  /** Counts a step, after a safepoint if one is due. */
  POLL(NONE, Freedom.FIXED, NOTHING),
  /** The same in an inlined function. Without an exit, it is only a chance for a safepoint. */
  POLL_INLINED(NONE, Freedom.FIXED, NOTHING),
  /** Counts the step of an inlined call, and leaves a safepoint to the next poll if it can wait. */
  STEP(NONE, Freedom.FIXED, NOTHING),
  COUNT_INSTRUCTION(NONE, Freedom.FIXED, NOTHING),

  // The ends of blocks.
  GOTO(NONE, Freedom.FIXED, NOTHING),
  EXIT(NONE, Freedom.FIXED, NOTHING),
  /** A value, or a signal of {@code CompiledCode}. */
  RETURN(NONE, Freedom.FIXED, NOTHING),

  RETURN_RANGE(NONE, Freedom.FIXED, NOTHING),
  /** Count of results wanted: yields # values. */
  SUSPEND(NONE, Freedom.FIXED, NOTHING),
  TAIL_CALL(NONE, Freedom.FIXED, NOTHING);

  /** What passes may do with a node. Each allows all that those before it do. */
  public enum Freedom {
    /** It has an effect. */
    FIXED,
    /** It may go if nothing uses it and it cannot fail. */
    DROPPABLE,
    /** An equal node that has run can stand for it. */
    REUSABLE,
    /** It is safe on any inputs, so it may run earlier. */
    MOVABLE
  }

  public final Form form;
  private final Freedom freedom;

  /** The {@link Memory} that it writes if it is fixed, and else reads. */
  final long memory;

  Op(Form form, Freedom freedom, long memory) {
    this.form = form;
    this.freedom = freedom;
    this.memory = memory;
  }

  public boolean is(Freedom least) {
    return freedom.ordinal() >= least.ordinal();
  }

  /** Whether it takes numbers and gives one. */
  public boolean isArithmetic() {
    return ordinal() >= ADD.ordinal() && ordinal() <= ROR.ordinal();
  }
}
