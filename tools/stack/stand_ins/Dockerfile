# Stand-ins for the four base images, from the packages that tools/stack/bases.py has fetched.
# Each has what our Dockerfile and Compose file use of the original, in the same places.

# The packages are only unpacked, so what their scripts would have made is made here.
FROM scratch AS debian
ADD debian/*.tar /
ENV PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin LANG=C.UTF-8
RUN cp /usr/share/base-passwd/passwd.master /etc/passwd \
    && cp /usr/share/base-passwd/group.master /etc/group \
    && ln -s gcc /usr/bin/cc && chmod 1777 /tmp
# A build trusts what this machine trusts, such as a proxy.
COPY certificates.crt /etc/ssl/certs/ca-certificates.crt
ENV SSL_CERT_FILE=/etc/ssl/certs/ca-certificates.crt PIP_CERT=/etc/ssl/certs/ca-certificates.crt

FROM scratch AS rust
COPY rust /usr/local/cargo
WORKDIR /usr/local/rustup

FROM debian AS python
COPY python /usr/local

FROM debian AS redis
RUN useradd --uid 999 redis && install -d -o redis /data
WORKDIR /data

FROM debian AS postgres
COPY postgres /usr/local
COPY postgres-entrypoint.sh /usr/local/bin/
ENV PGDATA=/var/lib/postgresql/data
RUN useradd --uid 999 postgres && install -d -o postgres -m 700 "$PGDATA"
STOPSIGNAL SIGINT
ENTRYPOINT ["postgres-entrypoint.sh"]
