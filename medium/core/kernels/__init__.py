"""What the build makes available to the hand-written C.

Each module here becomes `kernels_<module>.h` and `.c`, from the names that it defines:

    KERNELS    a list of Kernel
    CONSTANTS  {NAME: number}, as `#define STM_NAME`
    STRUCTS    NamedTuple types to declare, besides those that the kernels return
    ARRAYS     {name: floats}, as `const double stm_name[]`
    generate   a function that returns further files, as {file name: text}
"""
