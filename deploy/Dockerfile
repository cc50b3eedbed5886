# This file has never been built. From the top of the repository:
#   docker build -f deploy/Dockerfile -t lodewave .
FROM python:3.11-slim-bookworm AS build
COPY . /source
RUN python -m venv /opt/lodewave \
 && /opt/lodewave/bin/pip install --no-cache-dir --constraint /source/constraints.txt "/source[cluster]"

FROM python:3.11-slim-bookworm
COPY --from=build /opt/lodewave /opt/lodewave
RUN useradd --system --create-home --uid 999 lodewave && install -d -o lodewave -m 700 /data
USER lodewave
ENV PATH=/opt/lodewave/bin:$PATH LODEWAVE_DATA_DIR=/data LODEWAVE_HOST=0.0.0.0 LODEWAVE_SERVICE=1
VOLUME /data
EXPOSE 8000
ENTRYPOINT ["lodewave"]
CMD ["serve"]
