execute_process(COMMAND ${PROGRAM} --man-page OUTPUT_FILE screenproof.1 COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND ${PROGRAM} --completion OUTPUT_FILE screenproof.bash COMMAND_ERROR_IS_FATAL ANY)
file(ARCHIVE_CREATE OUTPUT screenproof.1.gz PATHS screenproof.1 FORMAT raw COMPRESSION GZip)
